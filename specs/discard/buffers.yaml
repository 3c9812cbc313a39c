description: A fragment dropped by $by changes nothing, though its neighbours reach the stencil's $outcome operation
# Alpha rises from left to right, and each way drops two to six columns. The last two rows show the buffers as colour:
# white where depth is still above 0.6, and then blue where stencil is still 3.
tags: [discard, stencil]
target: {size: [8, 8], clear: {stencil: 3, depth: 0.75}}
matrix:
  by:
    alpha-test: {AlphaTest: Greater 0.5, Color: "#40ff80",
                 SetTexture: [{texture: _MainTex, combine: "primary, texture"}]}
    clip: {Program: {file: ../_assets/drops.hlsl, fragment: by_clip}}
    discard: {Program: {file: ../_assets/drops.hlsl, fragment: by_discard}}
    discard-in-a-loop: {Program: {file: ../_assets/drops.hlsl, fragment: in_a_loop}}
  outcome:
    Pass:  {comp: Always, ztest: LEqual, stencil: 4, depth: $write.depth}
    Fail:  {comp: Never, ztest: LEqual, stencil: 2, depth: 0.75}
    ZFail: {comp: Always, ztest: Greater, stencil: 252, depth: 0.75}
  write: {"On": {is: On, depth: 0.5}, "Off": {is: Off, depth: 0.75}}
objects:
  - properties:
      _MainTex:
        pixels: [["#ffffff10", "#ffffff33", "#ffffff59", "#ffffff73", "#ffffff99", "#ffffffb3", "#ffffffd9", "#ffffff"]]
        filter: point
    state: {ZTest: $outcome.ztest, ZWrite: $write.is,
            Stencil: {Comp: $outcome.comp, Pass: IncrSat, Fail: DecrSat, ZFail: Invert}}
    passes: [$by]
  - {position: [0, -0.3125, 0.2], scale: [1, 0.125, 1], state: {ZWrite: Off}}
  - {position: [0, -0.4375, 0], scale: [1, 0.125, 1], color: "#4080ff",
     state: {ZTest: Always, ZWrite: Off, Stencil: {Ref: 3, Comp: Equal}}}
expect:
  golden: true
  pixels:
    - {rect: [0, 0, 2, 6], color: "#000000", depth: 0.75, stencil: 3}
    - {rect: [6, 0, 2, 6], depth: $outcome.depth, stencil: $outcome.stencil}
