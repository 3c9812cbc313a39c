extends: ../_base.yaml
description: Columns of alpha 0, 0.2, 0.4 and 0.6, tested against 0.4
tags: [alpha-test]
matrix:
  test:
    Greater: {op: Greater, drawn: 16}
    LEqual: {op: LEqual, drawn: 48}
objects:
  - properties:
      _MainTex: {pixels: [["#ff000000", "#ff000033", "#ff000066", "#ff000099"]], filter: point, wrap: clamp}
      _Cutoff: 0.4
    state:
      AlphaTest: ${test.op} [_Cutoff]
      SetTexture: [{texture: _MainTex, combine: texture}]
expect: {golden: true, drawn: "${test.drawn}", invariants: [greater-lequal-partition]}
