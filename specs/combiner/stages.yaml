description: How stages chain, and where the primary colour comes from
extends: _inputs.yaml
matrix:
  rule:
    empty-stage-multiplies: {state: {SetTexture: [&plain {texture: _MainTex}]}, gives: [0.08, 0.12, 0.32, 0.12]}
    twice: {state: {SetTexture: [*plain, *plain]}, gives: [0.032, 0.024, 0.256, 0.072]}
    color-beats-vertices: {state: {Color: [1, 1, 0.5, 1], SetTexture: [*plain]}, gives: [0.4, 0.2, 0.4, 0.6]}
    previous-starts-as-primary:
      {state: {SetTexture: [{texture: _MainTex, combine: previous + texture}]}, gives: [0.6, 0.8, 1, 0.8]}
    inverted-texture: {state: {SetTexture: [&not {texture: _MainTex, combine: one - texture}]},
                       gives: [0.6, 0.8, 0.2, 0.4]}
    texture-alpha: {state: {SetTexture: [{texture: _MainTex, combine: texture alpha}]}, gives: [0.6, 0.6, 0.6, 0.6]}
    in-order: {state: {SetTexture: [*not, *plain]}, gives: [0.24, 0.16, 0.16, 0.24]}
    other-order: {state: {SetTexture: [*plain, *not]}, gives: [0.6, 0.8, 0.2, 0.4]}
    own-constants:
      state:
        SetTexture:
          - {texture: _MainTex, constantColor: [0.5, 1, 0.5, 1], combine: texture * constant}
          - {texture: _MainTex, constantColor: [0.2, 0, 0, 0.2], combine: previous + constant}
          - {texture: _MainTex, constantColor: [1, 1, 1, 0.5], combine: previous * constant}
      gives: [0.4, 0.2, 0.4, 0.4]
    no-clamp-between:  # 2 t is 1.6 in blue. Hardware that clamps gives 0.5 there, so on a GPU this is undecided.
      state:
        SetTexture:
          - {texture: _MainTex, combine: "texture double, texture"}
          - {texture: _MainTex, constantColor: [1, 1, 0.5, 1], combine: previous * constant}
      gives: [0.8, 0.4, 0.8, 0.6]
objects: {swatch: {state: $rule.state}}
expect: {golden: true, pixels: [{rect: [0, 0, 4, 4], color: $rule.gives}]}
