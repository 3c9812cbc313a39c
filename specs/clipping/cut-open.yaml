description: The near plane cuts a $mesh open, and the hole shows its insides
tags: [clipping, cull]
target: {size: [32, 32]}
camera: {position: [0, 0, -1.5], fov: 55, near: $near}
lights: [{direction: [0.4, -0.6, 0.7], intensity: 2}]
matrix: {mesh: [cube, sphere, capsule], near: [1.15, 1.4]}
objects:
  - mesh: $mesh
    rotation: [35, 40, 0]
    passes: [{Lighting: On, Material: {Diffuse: [1, 0.8, 0.4], Emission: [0.1, 0.1, 0.2]}},
             {Cull: Front, Color: "#4080ff"}]
expect: {golden: true, pixels: [{rect: [15, 15, 2, 2], color: "#4080ff"}]}
