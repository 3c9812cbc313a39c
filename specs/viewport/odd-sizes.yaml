description: Viewport $viewport.is has its centre on a pixel's centre, and its own size sets the slope that Offset sees
# Red runs from 0 to 1 across the quad, green from bottom to top, and depth from 0.25 to 0.75 across it.
tags: [viewport, offset]
target: {size: [12, 12]}
matrix:
  viewport:  # One pixel's worth of depth is 0.5 / width.
    5x9:  {is: "1, 2, 5, 9", centre: [3, 6], drawn: 45, depth: 0.4}
    9x3:  {is: "2, 8, 9, 3", centre: [6, 9], drawn: 27, depth: 4/9}
    11x1: {is: "0, 4, 11, 1", centre: [5, 4], drawn: 11, depth: 5/11}
objects:
  - mesh:
      positions: [[-0.5, -0.5, -0.5], [-0.5, 0.5, -0.5], [0.5, 0.5, 0.5], [0.5, -0.5, 0.5]]
      colors: [[0, 0, 0.4], [0, 1, 0.4], [1, 1, 0.4], [1, 0, 0.4]]
      triangles: [[0, 1, 2], [0, 2, 3]]
    state: {Viewport: $viewport.is, Offset: "-1, 0"}
expect:
  golden: true
  drawn: $viewport.drawn
  pixels: [{at: $viewport.centre, color: [0.5, 0.5, 0.4], within: 1, depth: $viewport.depth}]
