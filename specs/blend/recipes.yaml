description: The usual blends, and the rules round them, worked out for s over d
extends: _swatches.yaml
objects: {source: {state: $blend.state}}
matrix:
  blend:
    "off":          {state: {Blend: Off}, gives: &s [0.8, 0.4, 0.2, 0.6]}
    operation-alone: {state: {Blend: Off, BlendOp: RevSub}, gives: *s}
    alpha:          {state: {Blend: SrcAlpha OneMinusSrcAlpha}, gives: [0.56, 0.48, 0.52, 0.68]}
    premultiplied:  {state: {Blend: One OneMinusSrcAlpha}, gives: [0.88, 0.64, 0.6, 0.92]}
    coverage:       {state: {Blend: "SrcAlpha OneMinusSrcAlpha, One OneMinusSrcAlpha"}, gives: [0.56, 0.48, 0.52, 0.92]}
    soft-additive:  {state: {Blend: OneMinusDstColor One}, gives: [0.84, 0.76, 1, 0.92]}
    multiply:       {state: {Blend: DstColor Zero}, gives: [0.16, 0.24, 0.2, 0.48]}
    multiply-twice: {state: {Blend: DstColor SrcColor}, gives: [0.32, 0.48, 0.4, 0.96]}
    under:          {state: {Blend: OneMinusDstAlpha DstAlpha}, gives: [0.32, 0.56, 0.84, 0.76]}
    saturate:       {state: {Blend: SrcAlphaSaturate Zero}, gives: [0.16, 0.08, 0.04, 0.6]}
    one-operation:  {state: {Blend: One One, BlendOp: RevSub}, gives: [0, 0.2, 0.8, 0.2]}
    cross-fade:
      {state: {Blend: ConstantColor OneMinusConstantColor, BlendColor: [0, 1, 0.75, 0.25]},
       gives: [0.2, 0.4, 0.4, 0.75]}
    constant-for-alpha:
      {state: {Blend: "One Zero, ConstantColor Zero", BlendColor: [1, 1, 1, 0.2]}, gives: [0.8, 0.4, 0.2, 0.12]}
    constant-is-clamped:
      {state: {Blend: ConstantColor One, BlendColor: "(-1, 0.25, 0, -2)"}, gives: [0.2, 0.7, 1, 0.8]}
    bright-constant-is-clamped:
      {state: {Blend: ConstantColor Zero, BlendColor: "(0.5, 2, 3, 1.5)"}, gives: [0.4, 0.4, 0.2, 0.6]}
    source-is-clamped:  # 2 s is (1.6, 0.8, 0.4, 1.2), and counts as (1, 0.8, 0.4, 1).
      state: {Blend: DstColor Zero, SetTexture: [{texture: _MainTex, combine: texture double}]}
      gives: [0.2, 0.48, 0.4, 0.8]
    negative-source-is-clamped:  # s - 0.6 counts as (0.2, 0, 0, 0).
      state:
        Blend: One One
        SetTexture: [{texture: _MainTex, constantColor: [0.6, 0.6, 0.6, 0.8], combine: texture - constant}]
      gives: [0.4, 0.6, 1, 0.8]
expect: {golden: true, pixels: [{at: [2, 2], color: $blend.gives, within: 1}]}
