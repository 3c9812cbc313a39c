description: The mip level follows the larger derivative, here $shrink texels a pixel along $along, $filter
# Red is a checker of single texels, so it is 0.4 from level 1 on. Green is a checker of 2 x 2 texels, so it is 0.4 at
# level 2. The offset `other` puts the bottom left pixel on the centre of a texel of the level that is wanted.
tags: [texture, mipmaps]
target: {size: [8, 8]}
matrix:
  shrink:
    "1": {scale: 2, other: 0.0625, gives: [0.8, 0.8, 0.2]}
    "2": {scale: 4, other: 0.1875, gives: [0.4, 0.8, 0.2]}
    "4": {scale: 8, other: 0.4375, gives: [0.4, 0.4, 0.4]}
  along:
    u:    {scale: [$shrink.scale, 1], offset: [0, $shrink.other]}
    v:    {scale: [1, $shrink.scale], offset: [$shrink.other, 0]}
  filter: [point, bilinear, trilinear]
objects:
  - properties:
      _MainTex:
        pixels:
          - ["#000033", "#cc0033", "#00cc99", "#cccc99"]
          - ["#cc0033", "#000033", "#cccc99", "#00cc99"]
          - ["#00cc33", "#cccc33", "#000099", "#cc0099"]
          - ["#cccc33", "#00cc33", "#cc0099", "#000099"]
        filter: $filter
        mipmaps: true
        scale: $along.scale
        offset: $along.offset
    state: {SetTexture: [{texture: _MainTex, combine: texture}]}
expect: {golden: true, pixels: [{at: [0, 7], color: $shrink.gives}]}
