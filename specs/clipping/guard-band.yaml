description: An edge with its ends 65,536 pixels away keeps its slope of 1 in 4
# A unit is 16 pixels. The edge runs through the middle, so the triangle covers half of the picture.
tags: [clipping]
target: {size: [32, 8]}
camera: {position: [0, 0, -0.25], fov: 90, near: 0.125, far: 1}
matrix:
  turn:
    "0": {angle: 0, inside: [16, 3], outside: [18, 3]}
    "90": {angle: 90, inside: [15, 3], outside: [15, 1]}
    "180": {angle: 180, inside: [18, 3], outside: [16, 3]}
    "270": {angle: 270, inside: [15, 1], outside: [15, 3]}
objects:
  - rotation: [0, 0, $turn.angle]
    mesh: {positions: [[-4096, -1024, 0], [-256, 1024, 0], [4096, 1024, 0]], triangles: [[0, 1, 2]]}
expect:
  golden: true
  drawn: 128
  pixels: [{at: $turn.inside, color: [1, 1, 1]}, {at: $turn.outside, color: [0, 0, 0]}]
