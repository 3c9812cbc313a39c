description: The factor $factor reads BlendColor, here c = (0.4, 0.8, 0.6, 0.2)
extends: _swatches.yaml
tags: [blend, blend-constant]
matrix:
  factor:
    ConstantColor:         {s: [0.32, 0.32, 0.12, 0.12], d: [0.08, 0.48, 0.6, 0.16]}
    OneMinusConstantColor: {s: [0.48, 0.08, 0.08, 0.48], d: [0.12, 0.12, 0.4, 0.64]}
    ConstantAlpha:         {s: [0.16, 0.08, 0.04, 0.12], d: [0.04, 0.12, 0.2, 0.16]}
    OneMinusConstantAlpha: {s: [0.64, 0.32, 0.16, 0.48], d: [0.16, 0.48, 0.8, 0.64]}
  other: [Zero, One, SrcAlpha, OneMinusSrcColor, DstColor, OneMinusDstAlpha]
objects: {source: {state: {BlendColor: [0.4, 0.8, 0.6, 0.2]}}}
cases:
  source:
    objects: {source: {state: {Blend: $factor $other}}}
    expect: {golden: true, pixels: [{at: [0, 2], color: $factor.s}]}
  destination:
    objects: {source: {state: {Blend: $other $factor}}}
    expect: {golden: true, pixels: [{at: [2, 0], color: $factor.d}]}
