description: Cull Front opens a box, and shows what stands in it
extends: _stage.yaml
tags: [gallery, cull]
objects:
  box:
    {mesh: cube, position: [0, -0.15, 0], rotation: [0, 35, 0], scale: 1.15,
     state: {Lighting: On, Material: {Diffuse: [1, 1, 1], Ambient: [1, 1, 1], Emission: [0.45, 0.2, 0.1]}}}
  ball:
    {mesh: sphere, position: [0, -0.37, 0], scale: 0.7,
     state: {Lighting: On, Material: {Diffuse: [0.3, 0.9, 1], Ambient: [0.3, 0.9, 1], Emission: [0, 0.15, 0.35]}}}
cases:
  closed: {}
  open: {objects: {box: {state: {Cull: Front}}}, expect: {golden: true, differs_from: closed}}
