description: A 3 x 2 texture, $wrap and $filter, with $texels texels. Colour is not weighted by alpha
# A texel is 5 pixels wide and high, so pixel [2, 2] reads the top left texel alone, and [5, 2] is 0.6 of the way on.
tags: [texture]
target: {size: [15, 10]}
matrix:
  wrap: [repeat, clamp, mirror]
  texels:
    8-bit: {first: [1, 0, 0.2, 0], between: [0.4, 0.6, 0.2, 0.6]}
    float: {first: [0.9, 0.01, 0.45, 0], between: [0.36, 0.604, 0.3, 0.6]}
  filter: {point: {is: point, gives: &second [0, 1, 0.2, 1]}, bilinear: {is: bilinear, gives: $texels.between}}
objects:
  - scale: [1.5, 1, 1]
    properties:
      _MainTex: {pixels: [[$texels.first, *second, "#4080ff80"], ["#ffc000", "#00000000", "#ffffff"]], wrap: $wrap,
                 filter: $filter.is}
    state: {SetTexture: [{texture: _MainTex, combine: texture}]}
expect: {golden: true, pixels: [{at: [2, 2], color: $texels.first, within: 1},
                                {at: [5, 2], color: $filter.gives, within: 1}]}
