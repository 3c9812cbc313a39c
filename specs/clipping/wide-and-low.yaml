description: A triangle that passes the guard band sideways alone keeps its slope of 1 in 16
# A unit is 8 pixels. The edge crosses the centres of row 3 at 8 pixels right of the middle.
tags: [clipping]
target: {size: [32, 8]}
objects:
  - mesh: {positions: [[-8192, -512, 0], [-256, 512, 0], [8192, 512, 0]], triangles: [[0, 1, 2]]}
expect: {golden: true, drawn: 128, pixels: [{at: [23, 3], color: [1, 1, 1]}, {at: [24, 3], color: [0, 0, 0]}]}
