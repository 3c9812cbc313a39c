description: A corner that lies exactly in the $plane plane is kept
# The top edge is cut at its middle, the picture's top right corner. So half of the picture is left.
tags: [clipping]
target: {size: [16, 8]}
matrix:
  plane: {near: {z: -1, tip: "#ff0000"}, far: {z: 1, tip: "#ffff00"}}
objects:
  - scale: [1, 1, $plane.z]
    mesh: {positions: [[-1, -0.5, 1], [-1, 0.5, 0], [3, 0.5, 2]], triangles: [[0, 1, 2]],
           colors: [$plane.tip, "#00ff00", "#0000ff"]}
    state: {Cull: Off, ZTest: Always}
expect: {golden: true, drawn: 64, pixels: [{at: [15, 7], color: [0, 0, 0]}]}
