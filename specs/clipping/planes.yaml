description: A ramp that crosses the $crosses plane is cut there, or with ZClip False has its depth clamped
# The planes are at z = -1 and 1. The ramp's colour runs from red to blue, and must not shift when it is cut.
tags: [clipping]
target: {size: [16, 16]}
matrix:
  crosses:  # A row or a column is 16 pixels.
    near:    {from: -2, to: 0, drawn: 128}
    far:     {from: 0, to: 4, drawn: 64}
    both:    {from: -2, to: 2, drawn: 128}
    neither: {from: -0.9, to: 0.9, drawn: 256}
  turn: [0, 90, 180, 270]
  clip: {"True": {is: True, drawn: $crosses.drawn}, "False": {is: False, drawn: 256}}
objects:
  - rotation: [0, 0, $turn]
    mesh:
      positions: [[-0.5, -0.5, $crosses.from], [-0.5, 0.5, $crosses.from],
                  [0.5, 0.5, $crosses.to], [0.5, -0.5, $crosses.to]]
      colors: ["#ff0000", "#ff8000", "#0080ff", "#0000ff"]
      triangles: [[0, 1, 2], [0, 2, 3]]
    state: {ZClip: $clip.is, Stencil: {Ref: 1, Pass: Replace}}
  - {name: green where the ramp is nearer than 0.625, position: [0, 0, 0.25],
     state: {ZTest: Greater, ZWrite: Off, ColorMask: G, Stencil: {Ref: 1, Comp: Equal}}}
expect: {golden: true, drawn: $clip.drawn}
