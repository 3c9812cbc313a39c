description: Blend $src $dst with BlendOp $op
# `alone` is a term where the other colour is (0, 0, 0, 0): s times its factor, or d times its factor.
extends: _swatches.yaml
matrix:
  op:
    Add:    {is: Add, source: $src.alone, destination: $dst.alone}
    Sub:    {is: Sub, source: $src.alone, destination: &none [0, 0, 0, 0]}
    RevSub: {is: RevSub, source: *none, destination: $dst.alone}
  src:
    Zero:             {alone: *none}
    One:              {alone: &s [0.8, 0.4, 0.2, 0.6]}
    SrcColor:         {alone: [0.64, 0.16, 0.04, 0.36]}
    OneMinusSrcColor: {alone: [0.16, 0.24, 0.16, 0.24]}
    DstColor:         {alone: *none}
    OneMinusDstColor: {alone: *s}
    SrcAlpha:         {alone: [0.48, 0.24, 0.12, 0.36]}
    OneMinusSrcAlpha: {alone: [0.32, 0.16, 0.08, 0.24]}
    DstAlpha:         {alone: *none}
    OneMinusDstAlpha: {alone: *s}
    SrcAlphaSaturate: {alone: [0.48, 0.24, 0.12, 0.6]}
  dst:
    Zero:             {alone: *none}
    One:              {alone: &d [0.2, 0.6, 1, 0.8]}
    SrcColor:         {alone: *none}
    OneMinusSrcColor: {alone: *d}
    DstColor:         {alone: [0.04, 0.36, 1, 0.64]}
    OneMinusDstColor: {alone: [0.16, 0.24, 0, 0.16]}
    SrcAlpha:         {alone: *none}
    OneMinusSrcAlpha: {alone: *d}
    DstAlpha:         {alone: [0.16, 0.48, 0.8, 0.64]}
    OneMinusDstAlpha: {alone: [0.04, 0.12, 0.2, 0.16]}
objects: {source: {state: {Blend: $src $dst, BlendOp: $op.is}}}
expect: {golden: true, pixels: [{at: [0, 2], color: $op.source}, {at: [2, 0], color: $op.destination}]}
