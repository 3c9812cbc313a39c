tags: [dither, program, discard]
target: {size: [16, 16], clear: {color: "#203050"}}
objects:
  sprite:
    properties: {picture: {pixels: [["#ffc040"]], filter: point}, cells: 16}
    state: {Program: {file: ../_assets/sprite.hlsl, dialect: d3d}}
