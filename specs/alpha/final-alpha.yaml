description: The test reads the alpha that leaves the last stage, here $alpha.is
# Column n of 8 has texture alpha n / 7. The vertex colour's alpha is 0.6 and the constant's 0.3. The cutoff is 0.5.
tags: [alpha-test, combiner]
target: {size: [8, 8]}
matrix:
  alpha:
    texture:  {is: texture, above: 32, below: 32}                       # Above for n >= 4.
    inverted: {is: one - texture, above: 32, below: 32}                 # n <= 3
    product:  {is: texture * primary, above: 16, below: 48}             # n >= 6
    doubled:  {is: texture * primary double, above: 40, below: 24}      # n >= 3
    sum:      {is: texture + constant, above: 48, below: 16}            # n >= 2
    less:     {is: texture - constant, above: 16, below: 48}            # n >= 6
    signed:   {is: texture +- constant, above: 24, below: 40}           # n >= 5
    mixed:    {is: texture lerp (primary) constant, above: 24, below: 40}  # 0.6 n / 7 + 0.12: n >= 5
  op: {Greater: {drawn: $alpha.above}, LEqual: {drawn: $alpha.below}}
objects:
  - color: [1, 0.8, 0.2, 0.6]
    properties:
      _MainTex:
        pixels: [["#ffffff00", "#ffffff24", "#ffffff49", "#ffffff6d", "#ffffff92", "#ffffffb6", "#ffffffdb", "#ffffff"]]
        filter: point
    state:
      AlphaTest: $op 0.5
      SetTexture: [{texture: _MainTex, constantColor: [0, 0, 0, 0.3], combine: "primary, $alpha.is"}]
expect: {golden: true, drawn: $op.drawn}
