description: A pass draws where its scissor and its viewport overlap. Both count from the target's corner
tags: [scissor, viewport]
target: {size: [12, 12]}
matrix:
  scissor:  # The pixels drawn, with the whole target as viewport and with 2, 4, 8, 6.
    empty:   {is: "4, 4, 0, 3", whole: 0, part: 0}
    outside: {is: "12, 0, 4, 4", whole: 0, part: 0}
    corner:  {is: "0, 0, 5, 7", whole: 35, part: 9}
    within:  {is: "3, 5, 6, 2", whole: 12, part: 12}
    beside:  {is: "0, 0, 12, 4", whole: 48, part: 0}
    around:  {is: "-5, -5, 30, 30", whole: 144, part: 48}
  viewport: {whole: {is: Off, drawn: $scissor.whole}, part: {is: "2, 4, 8, 6", drawn: $scissor.part}}
objects:
  - properties: {_MainTex: {pixels: [["#ff4040", "#40ff40"], ["#4080ff", "#ffc000"]], filter: point}}
    state: {Scissor: $scissor.is, Viewport: $viewport.is, SetTexture: [{texture: _MainTex, combine: texture}]}
expect: {golden: true, drawn: $viewport.drawn}
