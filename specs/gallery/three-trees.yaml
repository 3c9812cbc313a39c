description: >
  Left, an alpha test, with hard edges. Middle, blending with depth writes, where clear corners hide the leaves behind.
  Right, both in two passes, with neither fault.
extends: _stage.yaml
tags: [gallery, alpha-test, blend]
target: {size: [384, 144]}
camera: {position: [0, 0.75, -5], look_at: [0, 0, 0], fov: 21}
_trunk: &trunk
  {mesh: cylinder, scale: [0.1, 0.37, 0.1],
   state: {Lighting: On, Material: {Diffuse: &bark [0.9, 0.6, 0.35], Ambient: *bark}}}
_crown: &crown {mesh: ../_assets/crown.obj, properties: {_MainTex: {file: ../_assets/leaves.png, wrap: clamp}}}
_leaves: &leaves
  Cull: Off
  ColorMask: RGB
  Lighting: On
  Material: {Diffuse: [1, 1, 1], Ambient: [1, 1, 1]}
  SetTexture: [{texture: _MainTex, combine: "texture * primary double, texture"}]
objects:
  left-trunk: {<<: *trunk, position: [-1.6, -0.38, 0]}
  middle-trunk: {<<: *trunk, position: [0, -0.38, 0]}
  right-trunk: {<<: *trunk, position: [1.6, -0.38, 0]}
  tested: {<<: *crown, position: [-1.6, 0, 0], state: {<<: *leaves, AlphaTest: Greater 0.5}}
  blended: {<<: *crown, state: {<<: *leaves, Blend: SrcAlpha OneMinusSrcAlpha}}
  both: {<<: *crown, position: [1.6, 0, 0], shader: ../_assets/foliage.shader}
expect: {golden: true, pixels: [{rect: [0, 0, 384, 2], color: "#a8c8e8"}]}
