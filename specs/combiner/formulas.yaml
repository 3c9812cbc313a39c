description: combine $formula.is $scale.is, on all four channels
extends: _inputs.yaml
matrix:
  formula:
    replace:  {is: texture, x1: [0.4, 0.2, 0.8, 0.6], x2: [0.8, 0.4, 1, 1], x4: [1, 0.8, 1, 1]}
    multiply:
      {is: texture * primary, x1: [0.08, 0.12, 0.32, 0.12], x2: [0.16, 0.24, 0.64, 0.24], x4: [0.32, 0.48, 1, 0.48]}
    add:      {is: texture + primary, x1: [0.6, 0.8, 1, 0.8], x2: [1, 1, 1, 1], x4: [1, 1, 1, 1]}
    subtract: {is: texture - primary, x1: [0.2, 0, 0.4, 0.4], x2: [0.4, 0, 0.8, 0.8], x4: [0.8, 0, 1, 1]}
    signed:   {is: texture +- primary, x1: [0.1, 0.3, 0.7, 0.3], x2: [0.2, 0.6, 1, 0.6], x4: [0.4, 1, 1, 1]}
    lerp:
      {is: texture lerp (constant) primary, x1: [0.28, 0.44, 0.56, 0.36], x2: [0.56, 0.88, 1, 0.72], x4: [1, 1, 1, 1]}
    multiply-add:
      {is: texture * constant + primary, x1: [0.44, 0.68, 0.56, 0.44], x2: [0.88, 1, 1, 0.88], x4: [1, 1, 1, 1]}
    multiply-signed:
      {is: texture * primary +- constant, x1: [0.18, 0.02, 0.02, 0.02], x2: [0.36, 0.04, 0.04, 0.04],
       x4: [0.72, 0.08, 0.08, 0.08]}
    multiply-subtract:
      {is: texture * constant - primary, x1: [0.04, 0, 0, 0.04], x2: [0.08, 0, 0, 0.08], x4: [0.16, 0, 0, 0.16]}
    dot3:  # 4 (0.01 - 0.03 + 0.09)
      {is: texture dot3 one - constant, x1: &dot [0.28, 0.28, 0.28, 0.28], x2: &dot2 [0.56, 0.56, 0.56, 0.56],
       x4: [1, 1, 1, 1]}
    dot3rgba: {is: texture dot3rgba one - constant, x1: *dot, x2: *dot2, x4: [1, 1, 1, 1]}
  scale:
    single: {is: "", gives: $formula.x1}
    double: {is: double, gives: $formula.x2}
    quad:   {is: quad, gives: $formula.x4}
objects:
  swatch:
    state: {SetTexture: [{texture: _MainTex, constantColor: [0.6, 0.4, 0.2, 0.4], combine: $formula.is $scale.is}]}
expect: {golden: true, pixels: [{rect: [0, 0, 4, 4], color: $scale.gives, within: 1}]}
