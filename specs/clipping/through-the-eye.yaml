description: A triangle with a corner in the eye is seen edge-on, even with no near plane to cut it
# The blue quad covers the middle 4 x 4 pixels, and nothing else is drawn.
tags: [clipping]
target: {size: [8, 8]}
camera: {position: [0, 0, 0], look_at: [0, 0, 1], fov: 90, near: 0.5, far: 4}
objects:
  - {position: [0, 0, 2], scale: 2, color: "#0000ff"}
  - mesh: {positions: [[0, 0, 0], [-0.6, 0.7, 1], [0.8, -0.4, 1]], triangles: [[0, 1, 2]]}
    state: {Cull: Off, ZClip: False}
expect: {golden: true, drawn: 16}
