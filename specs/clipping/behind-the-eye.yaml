description: A floor that runs behind the eye fills the picture up to the horizon and no further, however it is turned
# The floor is 1 below the eye and ends at the far plane, 4 away, which is 2 of 8 rows below the horizon.
tags: [clipping]
target: {size: [16, 16]}
camera: {position: [0, 1, 0], look_at: [0, 1, 1], up: $up, fov: 90, near: 0.25, far: 4}
matrix:
  turn: [0, 50, 130, 250]
  up: {upright: [0, 1, 0], rolled: [1, 0, 0], upside-down: [0, -1, 0]}
  face: {front: {order: [[0, 1, 2]], cull: Back}, back: {order: [[0, 2, 1]], cull: Front}}
objects:
  - rotation: [0, $turn, 0]
    mesh: {positions: [[0, 0, 14], [12, 0, -7], [-12, 0, -7]], colors: ["#ff2020", "#20ff20", "#2020ff"],
           triangles: $face.order}
    state: {Cull: $face.cull}
expect: {golden: true, drawn: 96}
