description: A triangle draws the pixel centres inside it and no others, however small or thin it is
tags: [fill-rule]
target: {size: [8, 8]}
camera: {position: [4, 4, -1], look_at: [4, 4, 0], ortho: 4}
matrix:
  shape:
    round-one-centre: {corners: [[2.4, 2.4, 0], [2.5, 2.7, 0], [2.7, 2.4, 0]], drawn: 9}
    between-centres:  {corners: [[2.6, 1.6, 0], [2.9, 7.4, 0], [3.4, 1.6, 0]], drawn: 8}
    along-a-row:      {corners: [[1, 5.3, 0], [1, 5.7, 0], [12, 5.5, 0]], drawn: 15}
    along-a-diagonal: {corners: [[0.9, 1.1, 0], [12, 12, 0], [1.1, 0.9, 0]], drawn: 15}
    a-line:           {corners: [[0.5, 2.5, 0], [3.5, 2.5, 0], [7.5, 2.5, 0]], drawn: 8}
    a-point:          {corners: [&centre [4.5, 4.5, 0], *centre, *centre], drawn: 8}
objects:
  - {mesh: {positions: $shape.corners, triangles: [[0, 1, 2]]}, color: "#ffc000", state: {Cull: Off}}
  - {name: eight pixels of the last row, position: [4, 0.5, 0], scale: [8, 1, 1], color: "#305080"}
expect: {golden: true, drawn: $shape.drawn}
