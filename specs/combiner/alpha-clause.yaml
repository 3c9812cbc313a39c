description: combine $color.is, $alpha.is. The clause after the comma has a formula and a scale of its own
extends: _inputs.yaml
matrix:
  color: &formulas
    constant: {is: constant, r: 0.6, g: 0.4, b: 0.2, a: 0.4}
    multiply: {is: texture * primary, r: 0.08, g: 0.12, b: 0.32, a: 0.12}
    doubled:  {is: texture * constant double, r: 0.48, g: 0.16, b: 0.32, a: 0.48}
    add:      {is: texture + primary, r: 0.6, g: 0.8, b: 1, a: 0.8}
    subtract: {is: texture - constant, r: 0, g: 0, b: 0.6, a: 0.2}
    signed:   {is: texture +- primary double, r: 0.2, g: 0.6, b: 1, a: 0.6}
    lerp:     {is: constant lerp (texture) primary, r: 0.44, g: 0.48, b: 0.28, a: 0.32}
  alpha: *formulas
objects:
  swatch:
    state: {SetTexture: [{texture: _MainTex, constantColor: [0.6, 0.4, 0.2, 0.4], combine: "$color.is, $alpha.is"}]}
expect: {golden: true, pixels: [{rect: [0, 0, 4, 4], color: [$color.r, $color.g, $color.b, $alpha.a]}]}
