description: A textured quad that is wholly hidden still runs its Fail and ZFail operations
# An early depth test must not drop it. The last quad shows where the stencil has become 1: on the left.
tags: [stencil, depth]
target: {size: [8, 8]}
objects:
  - color: "#0000ff"
  - position: [-0.25, 0, 0.5]
    scale: [0.5, 1, 1]
    properties: {_MainTex: {pixels: [["#ff0000", "#ffff00"]]}}
    state: {Stencil: {Fail: IncrSat, ZFail: IncrSat}, SetTexture: [{texture: _MainTex, combine: texture}]}
  - {color: "#00ff00", state: {Stencil: {Ref: 1, Comp: Equal}}}
expect:
  golden: true
  pixels: [{rect: [0, 0, 4, 8], color: "#00ff00", stencil: 1}, {rect: [4, 0, 4, 8], color: "#0000ff", stencil: 0}]
