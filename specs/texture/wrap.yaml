description: Wrap modes $u along u and $v along v, with the $filter filter
# Red rises with u and green with v, as 0, 1/3, 2/3 and 1. The picture runs from -0.5 to 1.5, two pixels a texel, so
# the bottom left pixel lies 1.75 texels before the texture, and the top right one 1.75 past it.
tags: [texture]
target: {size: [16, 16]}
matrix:
  u: &modes
    repeat: {is: repeat, point: {before: 2/3, past: 1/3}, bilinear: {before: 7/12, past: 5/12}}
    clamp:  {is: clamp, point: {before: 0, past: 1}, bilinear: {before: 0, past: 1}}
    mirror: {is: mirror, point: {before: 1/3, past: 2/3}, bilinear: {before: 5/12, past: 7/12}}
  v: *modes
  filter: {point: {is: point, u: $u.point, v: $v.point}, bilinear: {is: bilinear, u: $u.bilinear, v: $v.bilinear}}
objects:
  quad:
    properties:
      _MainTex:
        pixels:
          - ["#00ff33", "#55ff33", "#aaff33", "#ffff33"]
          - ["#00aa33", "#55aa33", "#aaaa33", "#ffaa33"]
          - ["#005533", "#555533", "#aa5533", "#ff5533"]
          - ["#000033", "#550033", "#aa0033", "#ff0033"]
        filter: $filter.is
        wrap: [$u.is, $v.is]
    state: {SetTexture: [{texture: _MainTex, combine: texture}]}
cases:
  forwards:
    objects: {quad: {properties: {_MainTex: {scale: 2, offset: [-0.5, -0.5]}}}}
    expect:
      golden: true
      pixels:
        - {at: [0, 15], color: &before [$filter.u.before, $filter.v.before, 0.2]}
        - {at: [15, 0], color: &past [$filter.u.past, $filter.v.past, 0.2]}
  backwards:  # A negative scale turns the picture round.
    objects: {quad: {properties: {_MainTex: {scale: -2, offset: [1.5, 1.5]}}}}
    expect: {golden: true, pixels: [{at: [0, 15], color: *past}, {at: [15, 0], color: *before}]}
