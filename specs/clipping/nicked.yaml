description: A plane takes less than a sub-pixel off a corner, and the pieces that are left do not fold over each other
# Snapping can dent such a polygon. A piece that is turned over would be drawn under the other Cull.
tags: [clipping, cull]
target: {size: [16, 16]}
matrix:
  corners:
    near: [[0.21898, 0.28105, -1.0007], [-0.03125, -0.40625, -0.5], [0.09375, -0.28125, 0.25]]
    far: [[-0.0315, 0.09373, 1.0005], [0.40625, -0.40625, 0.25], [0.09375, 0.21875, 0.25]]
    both: [[-0.21875, -0.40625, -0.5], [-0.15672, -0.15582, 1.0005], [0.34375, -0.28125, -1.0002]]
    neither: [[0.15625, 0.03125, 0], [0.21875, -0.28125, 0], [-0.21875, 0.03125, 1]]
objects:
  - {color: "#204060", state: {ZWrite: Off}}
  - mesh: {positions: $corners, colors: ["#ff0000", "#00ff00", "#0000ff"], triangles: [[0, 1, 2]]}
    state: {Cull: Off, ZTest: Always, Stencil: {Pass: IncrWrap}}
expect: {golden: true, invariants: [cull-front-shows-insides]}
