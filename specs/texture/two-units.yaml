description: Two textures with mipmaps are read in one pass, the first at level 0 and the second at level 1
# The second is a checker of 0 and 0.8, so it is 0.4 there. It dims the first one's four quarters.
tags: [texture, mipmaps]
target: {size: [8, 8]}
objects:
  - properties:
      _Near: {pixels: [["#ff0000", "#00ff00"], ["#0000ff", "#ffffff"]], filter: point, mipmaps: true}
      _Far: {pixels: [["#000000", "#cccccc"], ["#cccccc", "#000000"]], filter: point, mipmaps: true, scale: [8, 8]}
    state:
      SetTexture: [{texture: _Near, combine: texture}, {texture: _Far, combine: previous * texture}]
expect:
  golden: true
  pixels: [{rect: [0, 0, 4, 4], color: [0.4, 0, 0]}, {rect: [4, 4, 4, 4], color: [0.4, 0.4, 0.4]}]
