description: Comp $comp chooses, pixel by pixel, between Fail $op, ZFail Invert and Pass IncrWrap
# The tested quad leans, so that it is behind the columns in the last two rows. Through ReadMask 0x19 the reference
# is 18, and the columns are 00, 18, 00 and 19. The expectations are for the second column, which ties.
extends: _operations.yaml
matrix:
  comp:
    Less:     {is: Less, top: &failed "0x${op.b.h}${op.b.l}", last: *failed}
    Equal:    {is: Equal, top: 0x5b, last: 0xa5}
    LEqual:   {is: LEqual, top: 0x5b, last: 0xa5}
    Greater:  {is: Greater, top: *failed, last: *failed}
    NotEqual: {is: NotEqual, top: *failed, last: *failed}
    GEqual:   {is: GEqual, top: 0x5b, last: 0xa5}
objects:
  tested:
    position: [0, -0.25, 0]
    rotation: [-30, 0, 0]
    scale: [1, 2, 1]
    state: {Stencil: {ReadMask: 25, Comp: $comp.is, Fail: $op.is, ZFail: Invert, Pass: IncrWrap}}
expect: {golden: true, pixels: [{rect: [2, 0, 2, 6], stencil: $comp.top}, {rect: [2, 6, 2, 2], stencil: $comp.last}]}
