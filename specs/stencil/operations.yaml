description: $op as the $when operation, through WriteMask $mask.is. The other two operations must not run
extends: _operations.yaml
matrix:
  when:
    Pass:  {depth: Always, comp: Always, pass: $op.is, fail: Invert, zfail: Zero}
    Fail:  {depth: Never, comp: Never, pass: Zero, fail: $op.is, zfail: Invert}
    ZFail: {depth: Greater, comp: Always, pass: Invert, fail: Zero, zfail: $op.is}
  mask:
    ff: {is: 255, a: "${op.a.h}${op.a.l}", b: "${op.b.h}${op.b.l}", c: "${op.c.h}${op.c.l}", d: "${op.d.h}${op.d.l}"}
    0f: {is: 15, a: "0${op.a.l}", b: "5${op.b.l}", c: "a${op.c.l}", d: "f${op.d.l}"}
    f0: {is: 240, a: "${op.a.h}0", b: "${op.b.h}a", c: "${op.c.h}6", d: "${op.d.h}f"}
objects:
  tested:
    state:
      ZTest: $when.depth
      Stencil: {WriteMask: $mask.is, Comp: $when.comp, Pass: $when.pass, Fail: $when.fail, ZFail: $when.zfail}
expect:
  golden: true
  pixels:
    - {rect: [0, 0, 2, 8], stencil: "0x${mask.a}"}
    - {rect: [2, 0, 2, 8], stencil: "0x${mask.b}"}
    - {rect: [4, 0, 2, 8], stencil: "0x${mask.c}"}
    - {rect: [6, 0, 2, 8], stencil: "0x${mask.d}"}
