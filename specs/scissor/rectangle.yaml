description: Scissor $x.from, $y.from, $x.size, $y.size stops colour, depth and stencil outside it, and moves nothing
# The rectangle counts from the top left, and may leave the target. `out` is the nearest column or row outside it.
tags: [scissor]
target: {size: [12, 12]}
matrix:
  x: &spans
    start:   {from: 0, size: 5, first: 0, count: 5, out: 5}
    middle:  {from: 3, size: 6, first: 3, count: 6, out: 9}
    one:     {from: 7, size: 1, first: 7, count: 1, out: 6}
    before:  {from: -4, size: 7, first: 0, count: 3, out: 3}
    past:    {from: 5, size: 40, first: 5, count: 7, out: 4}
  y: *spans
objects:
  - properties: {_MainTex: {pixels: [["#ff4040", "#40ff40"], ["#4080ff", "#ffc000"]], wrap: clamp}}
    state:
      Scissor: $x.from, $y.from, $x.size, $y.size
      Stencil: {Ref: 9, Pass: Replace, Fail: Invert, ZFail: Invert}
      SetTexture: [{texture: _MainTex, combine: texture}]
expect:
  golden: true
  pixels:
    - {rect: [$x.first, $y.first, $x.count, $y.count], depth: 0.5, stencil: 9}
    - {rect: [$x.out, 0, 1, 12], color: "#000000", depth: 1, stencil: 0}
    - {rect: [0, $y.out, 12, 1], color: "#000000", depth: 1, stencil: 0}
