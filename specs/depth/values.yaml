description: The depth that is stored for a wall at z = $z, with the near plane at z = -0.5 and the far one at 1.5
# The eye is 1 before the near plane. Orthographic depth is (z + 0.5) / 2; in perspective it is 1.5 - 1.5 / (z + 1.5).
# The bars lie at depths 0.2, 0.4, 0.6 and 0.8 of the orthographic camera, and show where they are before the wall.
tags: [depth]
target: {size: [8, 8]}
camera: {position: [0, 0, -1.5], near: 1, far: 3}
matrix:
  z:
    "-0.3": {is: -0.3, ortho: 0.1, perspective: 0.25}
    "0":    {is: 0, ortho: 0.25, perspective: 0.5}
    "0.5":  {is: 0.5, ortho: 0.5, perspective: 0.75}
    "1":    {is: 1, ortho: 0.75, perspective: 0.9}
objects:
  - {position: [0, 0, $z.is], scale: 4, color: "#305080"}
  - {position: [-0.375, -0.5, -0.1], scale: &bar [0.25, 1, 1], color: "#ff4040"}
  - {position: [-0.125, -0.5, 0.3], scale: *bar, color: "#ffc000"}
  - {position: [0.125, -0.5, 0.7], scale: *bar, color: "#40ff40"}
  - {position: [0.375, -0.5, 1.1], scale: *bar, color: "#ffffff"}
cases:
  ortho: {expect: {golden: true, pixels: [{rect: [0, 0, 8, 4], depth: $z.ortho}]}}
  perspective: {camera: {fov: 24}, expect: {golden: true, pixels: [{rect: [0, 0, 8, 4], depth: $z.perspective}]}}
