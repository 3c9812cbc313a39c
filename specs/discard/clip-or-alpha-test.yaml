description: clip(a - c) keeps a tie, so it is AlphaTest GEqual and not Greater.
tags: [discard, alpha-test, program]
target: {size: [8, 8]}
matrix:
  cutoff: {"0": {is: 0, kept: 64, above: 48}, "0.2": {is: 0.2, kept: 48, above: 32},
           "0.6": {is: 0.6, kept: 32, above: 16}}
objects:
  ramp:
    properties:
      _MainTex: {pixels: [["#ff400000", "#ffc00033", "#40ff4099", "#40c0ffff"]], filter: point}
      _Cutoff: $cutoff.is
cases:
  gequal:
    objects: {ramp: {state: {AlphaTest: "GEqual [_Cutoff]", SetTexture: &show [{texture: _MainTex, combine: texture}]}}}
    expect: {golden: true, drawn: $cutoff.kept}
  greater:
    objects: {ramp: {state: {AlphaTest: "Greater [_Cutoff]", SetTexture: *show}}}
    expect: {golden: true, drawn: $cutoff.above}
  clip:
    objects: {ramp: {state: {Program: {file: ../_assets/drops.hlsl, fragment: at_cutoff}}}}
    expect: {golden: true, same_as: gequal, differs_from: greater}
