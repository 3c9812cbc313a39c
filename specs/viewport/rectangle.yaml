description: Viewport $x.from, $y.from, $x.size, $y.size holds the whole picture, upright, and nothing spills out of it
# The quad is larger than the view. Its four colours meet at the viewport's centre, `mid`.
tags: [viewport]
target: {size: [12, 12]}
matrix:
  x: &spans
    start:  {from: 0, size: 6, before_mid: 2, mid: 3, out: 6}
    middle: {from: 3, size: 8, before_mid: 6, mid: 7, out: 2}
    narrow: {from: 9, size: 2, before_mid: 9, mid: 10, out: 11}
    before: {from: -4, size: 12, before_mid: 1, mid: 2, out: 8}
    past:   {from: 2, size: 14, before_mid: 8, mid: 9, out: 1}
  y: *spans
objects:
  - scale: 6
    properties: {_MainTex: {pixels: [["#ff4040", "#40ff40"], ["#4080ff", "#ffc000"]], filter: point}}
    state: {Viewport: "$x.from, $y.from, $x.size, $y.size", SetTexture: [{texture: _MainTex, combine: texture}]}
expect:
  golden: true
  pixels:
    - {at: [$x.before_mid, $y.before_mid], color: "#ff4040"}
    - {at: [$x.mid, $y.mid], color: "#ffc000"}
    - {rect: [$x.out, 0, 1, 12], color: "#000000"}
    - {rect: [0, $y.out, 12, 1], color: "#000000"}
