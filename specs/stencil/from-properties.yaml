description: The operation $op.is, its compare, reference and masks all come from properties, as Unity's numbers
extends: _operations.yaml
matrix:
  op: {Keep: {n: 0}, Zero: {n: 1}, Replace: {n: 2}, IncrSat: {n: 3}, DecrSat: {n: 4}, Invert: {n: 5}, IncrWrap: {n: 6},
       DecrWrap: {n: 7}}
objects:
  tested:  # 6 is NotEqual, which stops the second column alone: there 0x3c and 0x5a agree under the mask.
    properties: {_Ref: 60, _Comp: 6, _Read: 153, _Write: 255, _Op: $op.n}
    state: {Stencil: {Ref: [_Ref], Comp: [_Comp], ReadMask: [_Read], WriteMask: [_Write], Pass: [_Op]}}
expect:
  golden: true
  pixels: [{at: [0, 0], stencil: "0x${op.a.h}${op.a.l}"}, {at: [2, 0], stencil: 0x5a},
           {at: [6, 0], stencil: "0x${op.d.h}${op.d.l}"}]
