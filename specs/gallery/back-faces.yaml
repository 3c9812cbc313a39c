description: A second pass paints back faces pink, and so finds the one side of this roof that is wound the wrong way
extends: _stage.yaml
tags: [gallery, cull, multi-pass]
objects:
  roof:
    rotation: [0, 40, 0]
    mesh:
      positions: [[0, 0.7, 0], [-0.6, -0.7, -0.6], [0.6, -0.7, -0.6], [0.6, -0.7, 0.6], [-0.6, -0.7, 0.6]]
      triangles: [[0, 2, 1], [0, 2, 3], [0, 4, 3], [0, 1, 4]]
    passes:
      - {Lighting: On, Material: {Diffuse: [1, 1, 1], Ambient: [1, 1, 1], Emission: [0.3, 0.3, 0.3]}}
      - {Cull: Front, Color: [1, 0, 1]}
expect: {golden: true, pixels: [{rect: [72, 76, 8, 8], color: [1, 0, 1]}], invariants: [cull-front-shows-insides]}
