description: A wall hides the $half half of a textured quad, and no more
# A renderer may test depth before it samples, block by block.
tags: [depth, texture]
target: {size: [16, 16]}
matrix:
  half:
    top: {at: [0, 0.25, -0.5], size: [1, 0.5, 1], shown: [0, 8, 16, 8]}
    left: {at: [-0.25, 0, -0.5], size: [0.5, 1, 1], shown: [8, 0, 8, 16]}
objects:
  - {position: $half.at, scale: $half.size, color: "#0000ff"}
  - properties: {_MainTex: {pixels: [["#ff8000"]]}}
    state: {SetTexture: [{texture: _MainTex, combine: texture * primary}]}
expect: {golden: true, pixels: [{rect: $half.shown, color: "#ff8000", depth: 0.5}]}
