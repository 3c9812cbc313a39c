description: Two draws in a row differ only in the $change, which a renderer that caches state must notice
# Both draw a0 90 80 70 over 10 20 30 40, where stencil is 3.
tags: [inheritance]
target: {size: [8, 8], clear: {color: &clear "#10203040", stencil: 3}}
matrix:
  change:
    alpha-factors:   {a: {Blend: One One}, b: {Blend: "One One, Zero One"}, A: &sum "#b0b0b0b0", B: "#b0b0b040"}
    alpha-operation: {a: {Blend: One One}, b: {Blend: One One, BlendOp: "Add, Sub"}, A: *sum, B: "#b0b0b030"}
    color-operation: {a: {Blend: One One}, b: {Blend: One One, BlendOp: "Sub, Add"}, A: *sum, B: "#907050b0"}
    source-factor:   {a: {Blend: One One}, b: {Blend: Zero One}, A: *sum, B: *clear}
    blend-constant:
      a: {Blend: ConstantColor Zero, BlendColor: [1, 0, 1, 0]}
      b: {Blend: ConstantColor Zero, BlendColor: [0, 1, 0, 1]}
      A: "#a0008000"
      B: "#00900070"
    alpha-reference: {a: {AlphaTest: Greater 0.2}, b: {AlphaTest: Greater 0.6}, A: &own "#a0908070", B: *clear}
    stencil-reference:
      {a: {Stencil: {Comp: Equal, Ref: 3}}, b: {Stencil: {Comp: Equal, Ref: 4}}, A: *own, B: *clear}
    stencil-read-mask:
      {a: {Stencil: {Comp: Equal, Ref: 7, ReadMask: 3}}, b: {Stencil: {Comp: Equal, Ref: 7}}, A: *own, B: *clear}
    color-mask:      {a: {ColorMask: RGB}, b: {ColorMask: RGBA}, A: "#a0908040", B: *own}
  first:
    a: {left: $change.a, right: $change.b, gives_left: $change.A, gives_right: $change.B}
    b: {left: $change.b, right: $change.a, gives_left: $change.B, gives_right: $change.A}
objects:
  - {position: [-0.25, 0, 0], scale: [0.5, 1, 1], color: *own, state: $first.left}
  - {position: [0.25, 0, 0], scale: [0.5, 1, 1], color: *own, state: $first.right}
expect:
  golden: true
  pixels: [{rect: [0, 0, 4, 8], color: $first.gives_left}, {rect: [4, 0, 4, 8], color: $first.gives_right}]
