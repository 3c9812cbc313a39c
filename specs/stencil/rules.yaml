description: Rules round the stencil test, seen in the column that holds 0x5a
extends: _columns.yaml
matrix:
  rule:
    write-mask-zero:       {state: {Stencil: {Ref: 1, Pass: Replace, WriteMask: 0}}, gives: 0x5a}
    carry-past-write-mask: {state: {Stencil: {Pass: DecrSat, WriteMask: 2}}, gives: 0x58}
    replace-ignores-read-mask: {state: {Stencil: {Ref: 195, ReadMask: 15, Pass: Replace}}, gives: 0xc3}
    default-reference:     {state: {Stencil: {Pass: Replace, WriteMask: 24}}, gives: 0x42}
    color-mask-zero:       {state: {ColorMask: 0, Stencil: {Ref: 7, Pass: Replace}}, gives: 7}
    zwrite-off:            {state: {ZWrite: Off, Stencil: {Ref: 9, Pass: Replace}}, gives: 9}
    culled-face:           {state: {Cull: Front, Stencil: {Pass: Zero, Fail: Zero, ZFail: Zero}}, gives: 0x5a}
    plain-form-wins:       {state: {Stencil: {Pass: IncrSat, PassFront: Zero}}, gives: 0x5b}
    stencil-before-depth:  {state: {ZTest: Never, Stencil: {Comp: Never, Fail: IncrSat, ZFail: Zero}}, gives: 0x5b}
objects: {tested: {state: $rule.state}}
expect: {golden: true, pixels: [{rect: [2, 0, 2, 8], stencil: $rule.gives}]}
