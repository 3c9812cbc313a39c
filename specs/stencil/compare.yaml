description: Ref $masked.ref is on the left of Comp $op, and ReadMask $masked.mask applies to both sides
# The last row is drawn afterwards with no stencil test, in a colour that spells the reference and the mask.
extends: _columns.yaml
matrix:
  op:
    Never:    {is: Never, less: &no "#000000", equal: *no, greater: *no}
    Less:     {is: Less, less: &yes "#40ff80", equal: *no, greater: *no}
    Equal:    {is: Equal, less: *no, equal: *yes, greater: *no}
    LEqual:   {is: LEqual, less: *yes, equal: *yes, greater: *no}
    Greater:  {is: Greater, less: *no, equal: *no, greater: *yes}
    NotEqual: {is: NotEqual, less: *yes, equal: *no, greater: *yes}
    GEqual:   {is: GEqual, less: *no, equal: *yes, greater: *yes}
    Always:   {is: Always, less: *yes, equal: *yes, greater: *yes}
  masked:  # How the masked reference stands to each masked column.
    00-ff: {ref: 0, mask: 255, legend: 00ff, a: &eq $op.equal, b: &lt $op.less, c: *lt, d: *lt}
    5a-ff: {ref: 90, mask: 255, legend: 5aff, a: &gt $op.greater, b: *eq, c: *lt, d: *lt}
    a6-ff: {ref: 166, mask: 255, legend: a6ff, a: *gt, b: *gt, c: *eq, d: *lt}
    ff-ff: {ref: 255, mask: 255, legend: ffff, a: *gt, b: *gt, c: *gt, d: *eq}
    f6-0f: {ref: 246, mask: 15, legend: f60f, a: *gt, b: *lt, c: *eq, d: *lt}  # 6 against 0, a, 6, f
    53-f0: {ref: 83, mask: 240, legend: 53f0, a: *gt, b: *eq, c: *lt, d: *lt}  # 5 against 0, 5, a, f
    c1-24: {ref: 193, mask: 36, legend: c124, a: *eq, b: *eq, c: *lt, d: *lt}  # 0 against 0, 0, 24, 24
    33-00: {ref: 51, mask: 0, legend: 3300, a: *eq, b: *eq, c: *eq, d: *eq}
objects:
  tested: {color: *yes, state: {Stencil: {Ref: $masked.ref, ReadMask: $masked.mask, Comp: $op.is}}}
  shown: null
  untested: {position: [0, -0.4375, -0.75], scale: [1, 0.125, 1], color: "#${masked.legend}80"}
expect:
  golden: true
  pixels:
    - {rect: [0, 0, 2, 7], color: $masked.a, stencil: 0}
    - {rect: [2, 0, 2, 7], color: $masked.b, stencil: 0x5a}
    - {rect: [4, 0, 2, 7], color: $masked.c, stencil: 0xa6}
    - {rect: [6, 0, 2, 7], color: $masked.d, stencil: 0xff}
