description: Leaves cut out at alpha $cutoff. They need no sorting, and their edges are hard
extends: _tree.yaml
matrix: {cutoff: [0.1, 0.5, 0.9]}
objects:
  crown:
    properties: {_Cutoff: $cutoff}
    state:
      Cull: Off
      ColorMask: RGB
      AlphaTest: Greater [_Cutoff]
      Lighting: On
      Material: {Diffuse: [1, 1, 1], Ambient: [1, 1, 1]}
      SetTexture: [{texture: _MainTex, combine: "texture * primary double, texture"}]
expect: {golden: true, pixels: [{rect: [0, 0, 8, 8], color: "#a8c8e8", depth: 1}]}
