description: A target of $size is covered to its last pixel, whatever blocks or tiles the renderer works in
tags: [fill-rule]
target: {size: $size}
matrix:
  size: {1x1: [1, 1], 2x3: [2, 3], 5x4: [5, 4], 13x1: [13, 1], 1x19: [1, 19], 33x31: [33, 31], 150x70: [150, 70],
         67x260: [67, 260]}
objects:
  - mesh:
      positions: [[-9, -0.6, -0.5], [-9, 0.6, 0], [9, 0.6, 0.5], [9, -0.6, 0]]
      colors: ["#ff0000", "#00ff00", "#ffff00", "#0000ff"]
      triangles: [[0, 1, 2], [0, 2, 3]]
    state: {Stencil: {Pass: IncrSat}}
expect: {golden: true, pixels: [{stencil: 1}]}
