description: Each way to write an AlphaTest, on columns with alpha 0, 0.2, 0.4 and 1
tags: [alpha-test]
target: {size: [8, 8]}
objects:
  ramp:
    properties: {_MainTex: {pixels: [["#ff400000", "#ffc00033", "#40ff4066", "#40c0ffff"]], filter: point}}
    state: {SetTexture: [{texture: _MainTex, combine: texture}]}
expect: {golden: true, drawn: 64}
cases:
  unstated: {expect: {invariants: all}}
  "off": {objects: {ramp: {state: {AlphaTest: Off}}}, expect: {same_as: unstated}}
  always: {objects: {ramp: {state: {AlphaTest: Always}}}, expect: {same_as: unstated}}
  never: {objects: {ramp: {state: {AlphaTest: Never}}}, expect: {drawn: 0, pixels: [{depth: 1}]}}
  number: {objects: {ramp: {state: {AlphaTest: Greater .2}}}, expect: {drawn: 32, invariants: all}}
  property:
    objects: {ramp: {properties: {_Cutoff: 0.4}, state: {AlphaTest: "Greater [_Cutoff]"}}}
    expect: {drawn: 16}
  global: {globals: {_Cutoff: 0.2}, objects: {ramp: {state: {AlphaTest: "lequal [_Cutoff]"}}}, expect: {drawn: 32}}
  reference-past-one: {objects: {ramp: {state: {AlphaTest: Less 1.5}}}, expect: {same_as: unstated}}
  reference-below-zero: {objects: {ramp: {state: {AlphaTest: Greater -0.5}}}, expect: {same_as: unstated}}
