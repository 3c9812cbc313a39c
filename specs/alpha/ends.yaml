description: AlphaTest $op at the ends of the range, on columns with alpha 0, 1, 254 and 255
tags: [alpha-test]
target: {size: [8, 8], clear: {color: $precision.clear}, alpha_test: $precision.is}
matrix:
  op:  # A column is 16 pixels.
    Never:    {at0: 0, at1: 0}
    Less:     {at0: 0, at1: 48}
    Equal:    {at0: 16, at1: 16}
    LEqual:   {at0: 16, at1: 64}
    Greater:  {at0: 48, at1: 0}
    NotEqual: {at0: 48, at1: 48}
    GEqual:   {at0: 64, at1: 16}
    Always:   {at0: 64, at1: 64}
  precision: {float: {is: float, clear: "#000000"}, unorm8: {is: unorm8, clear: "#202040"}}
objects:
  ramp:
    properties: {_MainTex: {pixels: [["#ff400000", "#ffc00001", "#40ff40fe", "#40c0ffff"]], filter: point}}
    state: {SetTexture: [{texture: _MainTex, combine: texture}]}
cases:
  zero: {objects: {ramp: {state: {AlphaTest: $op 0}}}, expect: {golden: true, drawn: $op.at0}}
  one: {objects: {ramp: {state: {AlphaTest: $op 1}}}, expect: {golden: true, drawn: $op.at1}}
