description: BlendOp $color, $alpha. Min and Max ignore the factors
extends: _swatches.yaml
matrix:
  color:
    Add:    {r: $factors.add.r, g: $factors.add.g, b: $factors.add.b}
    Sub:    {r: $factors.sub.r, g: 0, b: 0}
    RevSub: {r: 0, g: $factors.rev.g, b: $factors.rev.b}
    Min:    {r: 0.2, g: 0.4, b: 0.2}
    Max:    {r: 0.8, g: 0.6, b: 1}
  alpha: {Add: {a: $factors.add.a}, Sub: {a: $factors.sub.a}, RevSub: {a: $factors.rev.a}, Min: {a: 0.6}, Max: {a: 0.8}}
  factors:
    whole:  # (0.8, 0.4, 0.2, 0.6) and (0.2, 0.6, 1, 0.8)
      {is: One One, add: {r: 1, g: 1, b: 1, a: 1}, sub: {r: 0.6, a: 0}, rev: {g: 0.2, b: 0.8, a: 0.2}}
    weighted:  # (0.48, 0.24, 0.12, 0.36) and (0.16, 0.48, 0.8, 0.64)
      {is: SrcAlpha DstAlpha, add: {r: 0.64, g: 0.72, b: 0.92, a: 1}, sub: {r: 0.32, a: 0},
       rev: {g: 0.24, b: 0.68, a: 0.28}}
    separate:  # (0.32, 0.16, 0.08, 0.6) and (0.04, 0.36, 1, 0.16)
      is: OneMinusSrcAlpha DstColor, One OneMinusDstAlpha
      add: {r: 0.36, g: 0.52, b: 1, a: 0.76}
      sub: {r: 0.28, a: 0.44}
      rev: {g: 0.2, b: 0.92, a: 0}
objects: {source: {state: {Blend: $factors.is, BlendOp: "$color, $alpha"}}}
expect: {golden: true, pixels: [{at: [2, 2], color: [$color.r, $color.g, $color.b, $alpha.a]}]}
