description: The last mip level of a $size texture is one texel, the mean of them all
tags: [texture, mipmaps]
target: {size: [8, 8]}
_: [&r "#cc0000", &g "#00cc00", &b "#0000cc", &k "#000000"]
matrix:
  size:
    4x1: {pixels: [[*r, *g, *b, *r]], gives: [0.4, 0.2, 0.2]}
    1x4: {pixels: [[*g], [*g], [*k], [*r]], gives: [0.2, 0.4, 0]}
    4x2: {pixels: [[*b, *b, *g, *k], [*b, *b, *k, *g]], gives: [0, 0.2, 0.4]}
  filter: [point, trilinear]
objects:
  - position: [-0.25, 0, 0]
    scale: [0.5, 1, 1]
    properties: {_MainTex: &texture {pixels: $size.pixels, filter: $filter, mipmaps: true, scale: 40}}
    state: &show {SetTexture: [{texture: _MainTex, combine: texture}]}
  - {position: [0.25, 0, 0], scale: [0.5, 1, 1], properties: {_MainTex: {<<: *texture, scale: [0.5, 1]}}, state: *show}
expect: {golden: true, pixels: [{rect: [0, 0, 4, 8], color: $size.gives}]}
