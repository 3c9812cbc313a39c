description: A triangle $size times the picture's size keeps its edge, which runs between the two middle rows or columns
tags: [clipping]
target: {size: [16, 16]}
matrix:
  size: [10, 3000, 100000]
  turn: [0, 90, 180, 270]
objects:
  - rotation: [0, 0, $turn]
    scale: [$size, $size, 1]
    mesh: {positions: [[0, -1, 0], [0, 2, 0], [1, 0, 0]], colors: ["#ff0000", "#0000ff", "#00ff00"],
           triangles: [[0, 1, 2]]}
expect: {golden: true, drawn: 128}
