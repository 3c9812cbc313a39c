# A wall of 11 x 11 vertices that faces the camera. The middle pixel lies on the middle vertex, at the origin, so it
# shows that vertex's own value. A ball in the corner shows the other normals.
tags: [lighting]
target: {size: [21, 21]}
camera: {position: [0, 0, -2], fov: 27}
objects:
  wall: {mesh: plane, rotation: [-90, 0, 0], scale: 0.1, state: &lit {Lighting: On}}
  ball: {mesh: sphere, position: [-0.22, -0.22, -0.2], scale: 0.4, state: *lit}
