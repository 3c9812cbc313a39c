description: Front faces run $op and back faces $other, as their $when operation
# The mesh is a front face in rows 0 to 5 and a back face in the last two. The expectations are for the last column.
extends: _operations.yaml
matrix:
  other: {Zero: {is: Zero, d: 0}, Replace: {is: Replace, d: 0x3c}, DecrWrap: {is: DecrWrap, d: 0xfe}}
  when:
    Pass:  {ZTest: Always, Stencil: {PassFront: $op.is, PassBack: $other.is, FailFront: Invert, ZFailBack: Invert}}
    Fail:  {Stencil: {CompFront: Never, CompBack: Never, FailFront: $op.is, FailBack: $other.is, PassBack: Invert}}
    ZFail: {ZTest: Never, Stencil: {ZFailFront: $op.is, ZFailBack: $other.is, PassFront: Invert, FailBack: Invert}}
objects:
  tested:
    mesh:
      positions: [[-0.5, 0.5, 0], [0.5, 0.5, 0], [-0.5, -0.25, 0], [0.5, -0.25, 0], [-0.5, -0.5, 0], [0.5, -0.5, 0]]
      triangles: [[0, 1, 2], [1, 3, 2], [2, 4, 3], [3, 4, 5]]
    state: {Cull: Off}
    passes: [$when]
expect:
  golden: true
  pixels: [{rect: [6, 0, 2, 6], stencil: "0x${op.d.h}${op.d.l}"}, {rect: [6, 6, 2, 2], stencil: $other.d}]
