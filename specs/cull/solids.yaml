description: A lit $mesh. Cull Front shows its insides, lit by the normals of its outside
tags: [cull, lighting]
target: {size: [32, 32], clear: {color: "#182030"}}
camera: {position: [0.7, 1.1, -2.6], fov: 40}
ambient: [0.5, 0.5, 0.7]
lights: [{direction: [-0.6, -0.7, 0.4], intensity: 1.6}, {direction: [0.5, 0.4, -0.7], color: [1, 0.5, 0.1]}]
matrix:
  mesh: [cube, sphere, cylinder, capsule, torus]
  scale: {plain: [1, 0.7, 1], mirrored: [-1.2, 0.6, 0.9]}
objects:
  solid:
    {mesh: $mesh, scale: $scale, rotation: [25, 20, 15],
     state: {Lighting: On, Material: {Diffuse: [1, 1, 1], Ambient: [1, 1, 1]}}}
cases:
  unstated: {expect: {golden: true, same_as: "off"}}
  "off": {objects: {solid: {state: {Cull: Off}}}, expect: {golden: true, differs_from: front}}
  front:
    objects: {solid: {state: {Cull: Front}}}
    expect: {golden: true, invariants: [cull-front-shows-insides]}
