description: Offset $factor.is, 0 moves the line where a $slope ramp meets a wall by that many pixels
# With no offset the ramp is before the wall for 8 of its 16 rows or columns.
tags: [offset]
target: {size: [16, 16]}
matrix:
  factor:
    "-3":   {is: -3, drawn: 176}
    "-1":   {is: -1, drawn: 144}
    "-0.25": {is: -0.25, drawn: 128}
    "0.75": {is: 0.75, drawn: 112}
    "2":    {is: 2, drawn: 96}
  slope: {gentle: {z: 0.05, color: "#40ff80"}, steep: {z: 0.8, color: "#ffc000"}}
  turn: [0, 90, 180, 270]
objects:
  - {color: [0, 0, 0]}
  - mesh:
      positions: [[-0.5, -0.5, -1], [-0.5, 0.5, -1], [0.5, 0.5, 1], [0.5, -0.5, 1]]
      triangles: [[0, 1, 2], [0, 2, 3]]
    rotation: [0, 0, $turn]
    scale: [1, 1, $slope.z]
    color: $slope.color
    state: {Offset: "$factor.is, 0"}
expect: {golden: true, drawn: $factor.drawn}
