description: From inside a $mesh every face is a back face
tags: [cull]
target: {size: [16, 16]}
camera: {position: [0, 0, -0.2], fov: 80, near: 0.1, far: 10}
lights: [{direction: [-0.3, -0.4, -0.8], intensity: 1.2}]
matrix:
  mesh: [cube, sphere]
  cull: {Back: {number: 2, drawn: 0}, Front: {number: 1, drawn: 256}, "Off": {number: 0, drawn: 256}}
objects:
  - {mesh: $mesh, scale: 3, rotation: [20, 35, 0], properties: {_Cull: $cull.number},
     state: {Cull: [_Cull], Lighting: On, Material: {Diffuse: [1, 0.8, 0.4], Emission: [0.1, 0.2, 0.4]}}}
expect: {golden: true, drawn: $cull.drawn}
