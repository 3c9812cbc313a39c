description: A triangle that $shape.does
tags: [clipping]
target: {size: [16, 16]}
camera: {position: [0, 0, 0], look_at: [0, 0, 1], fov: 90, near: 1, far: 4}
matrix:
  shape:  # On the screen each would be the top right half of the picture's middle 8 x 8, which is 36 pixels.
    on-near:    {does: has a corner on the near plane, drawn: 36, is: [[-0.5, 0.5, 1], [1, 1, 2], [1, -1, 2]]}
    on-far:     {does: has an edge on the far plane, drawn: 36, is: [[-1, 1, 2], [2, 2, 4], [2, -2, 4]]}
    touching:
      {does: only touches the near plane, drawn: 0, is: [[-0.5, 0.5, 1], [0.25, 0.25, 0.5], [0.25, -0.25, 0.5]]}
    cut-at-corner:  # The cut runs from the top right corner to the middle of the diagonal.
      {does: is cut through a corner, drawn: {min: 16, max: 20}, is: [[-1, 1, 2], [0.5, 0.5, 1], [1/3, -1/3, 2/3]]}
    behind:     {does: lies behind the eye, drawn: 0, is: [[1, -1, -2], [-1, -1, -2], [-1, 1, -2]]}
    through-eye: {does: passes through the eye, drawn: 0, is: [[-2, -2, 2], [2, 2, 2], [0, 0, -2]]}
objects:
  - mesh: {positions: $shape.is, colors: ["#ff4040", "#40ff40", "#4080ff"], triangles: [[0, 1, 2]]}
    state: {Cull: Off}
expect: {golden: true, drawn: $shape.drawn}
