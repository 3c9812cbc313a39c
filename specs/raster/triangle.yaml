description: Half of a 12 x 12 square owns the 12 centres on its diagonal if it lies to their right, in any vertex order
tags: [fill-rule]
target: {size: [16, 16]}
camera: {ortho: 8}
matrix:
  half:
    top-left:     {corners: [[-6, 6, 0], [6, 6, 0], [-6, -6, 0]], drawn: 66}
    top-right:    {corners: [[6, 6, 0], [6, -6, 0], [-6, 6, 0]], drawn: 78}
    bottom-right: {corners: [[6, -6, 0], [-6, -6, 0], [6, 6, 0]], drawn: 78}
    bottom-left:  {corners: [[-6, -6, 0], [-6, 6, 0], [6, -6, 0]], drawn: 66}
objects:
  half:
    mesh: {positions: $half.corners, colors: ["#ff4040", "#40ff40", "#4080ff"], triangles: [[0, 1, 2]]}
    state: {Cull: Off}
expect: {golden: true, drawn: $half.drawn}
cases:
  clockwise: {}
  rotated: {objects: {half: {mesh: {triangles: [[1, 2, 0]]}}}, expect: {same_as: clockwise}}
  reversed: {objects: {half: {mesh: {triangles: [[2, 1, 0]]}}}, expect: {same_as: clockwise}}
