extends: _stage.yaml
tags: [gallery, alpha-test]
objects:
  trunk:
    {mesh: cylinder, position: [0, -0.38, 0], scale: [0.1, 0.37, 0.1],
     state: {Lighting: On, Material: {Diffuse: &bark [0.9, 0.6, 0.35], Ambient: *bark}}}
  crown: {mesh: ../_assets/crown.obj, properties: {_MainTex: {file: ../_assets/leaves.png, wrap: clamp}}}
