description: Colour is interpolated in space and depth on the screen, on a wall that is turned by $turn degrees
# The wall runs from distance 1 at one side of the picture to 3 at the other, where red is 1. The middle pixel sees the
# point a quarter of the way along. Depth is 8/7 - 4/7 / distance: 4/7 and 20/21 at the sides, and their mean between.
tags: [interpolation]
target: {size: [15, 15]}
camera: {position: [0, 0, 0], look_at: [0, 0, 1], fov: 90, near: 0.5, far: 4}
matrix:
  turn: [0, 90, 180, 270]
  diagonal: {rising: [[0, 1, 2], [0, 2, 3]], falling: [[1, 2, 3], [1, 3, 0]]}
objects:
  - rotation: [0, 0, $turn]
    mesh:
      positions: [[-1, -0.9, 1], [-1, 0.9, 1], [3, 0.9, 3], [3, -0.9, 3]]
      colors: [[0, 0, 1], [0, 0.8, 1], [1, 0.8, 0.2], [1, 0, 0.2]]
      triangles: $diagonal
expect: {golden: true, pixels: [{at: [7, 7], color: [0.25, 0.4, 0.8], depth: 16/21}]}
