# Four columns hold the stencil values 0, 0x5a, 0xa6 and 0xff. The object `tested` is drawn over them. Then `shown`
# adds a colour for each bit that is set, in the lower half, so a renderer that returns colour alone is judged too.
tags: [stencil]
target: {size: [8, 8]}
objects:
  second: {position: [-0.125, 0, 0], scale: &column [0.25, 1, 1], color: &black [0, 0, 0],
           state: {Stencil: {Ref: 90, Pass: Replace}}}
  third: {position: [0.125, 0, 0], scale: *column, color: *black, state: {Stencil: {Ref: 166, Pass: Replace}}}
  fourth: {position: [0.375, 0, 0], scale: *column, color: *black, state: {Stencil: {Ref: 255, Pass: Replace}}}
  tested: {position: [0, 0, -0.5], color: "#101010"}
  shown:
    position: [0, -0.25, 0]
    scale: [1, 0.5, 1]
    state: {ZTest: Always, ZWrite: Off, Blend: One One, Stencil: {Ref: 255, Comp: Equal}}
    passes:
      - {Color: "#200000", Stencil: {ReadMask: 1}}
      - {Color: "#002000", Stencil: {ReadMask: 2}}
      - {Color: "#000040", Stencil: {ReadMask: 4}}
      - {Color: "#400000", Stencil: {ReadMask: 8}}
      - {Color: "#004000", Stencil: {ReadMask: 16}}
      - {Color: "#000080", Stencil: {ReadMask: 32}}
      - {Color: "#800000", Stencil: {ReadMask: 64}}
      - {Color: "#008000", Stencil: {ReadMask: 128}}
