description: Ways to make a sprite see-through, over blue
# The sprite is red. Its columns have alpha 0, 2/255 (under 0.01), 0.6 and 1. The engine's blend parameter is 0.4.
tags: [program, blend, discard]
target: {size: [8, 8], clear: {color: [0, 0, 1]}}
objects:
  sprite:
    color: [1, 1, 1, 0.4]
    properties: {picture: {pixels: [["#ff000000", "#ff000002", "#ff000099", "#ff0000ff"]], filter: point}}
    state: {Blend: "SrcAlpha OneMinusSrcAlpha, Zero One", Program: {file: ../_assets/sprite.hlsl, dialect: d3d}}
cases:
  blend-parameter-ignored:  # The shader does not read COLOR0, so the sprite stays opaque. Clear texels write depth.
    objects: {sprite: {state: {Program: {fragment: plain}}}}
    expect: {golden: true, pixels: [{rect: [6, 0, 2, 8], color: [1, 0, 0]},
                                    {rect: [0, 0, 2, 8], color: [0, 0, 1], depth: 0.5}]}
  blend-parameter-read:
    objects: {sprite: {state: {Program: {fragment: with_diffuse}}}}
    expect: {golden: true, pixels: [{rect: [6, 0, 2, 8], color: [0.4, 0, 0.6]},
                                    {rect: [4, 0, 2, 8], color: [0.24, 0, 0.76]}]}
  alpha-from-constant-buffer:
    objects: {sprite: {properties: {tint: [1, 1, 1, 0.8]}, state: {Program: {fragment: tinted}}}}
    expect: {golden: true, pixels: [{rect: [6, 0, 2, 8], color: [0.8, 0, 0.2]},
                                    {rect: [4, 0, 2, 8], color: [0.48, 0, 0.52]}]}
  discarded-and-blended:
    objects: {sprite: {state: {Program: {fragment: trimmed}}}}
    expect: {golden: true, pixels: [&gone {rect: [0, 0, 4, 8], color: [0, 0, 1], depth: 1},
                                    {rect: [4, 0, 2, 8], color: [0.6, 0, 0.4]}]}
  discarded-not-blended:  # What is left of the soft edge is drawn at full strength.
    objects: {sprite: {state: {Blend: Off, Program: {fragment: trimmed}}}}
    expect: {golden: true, pixels: [*gone, {rect: [4, 0, 2, 8], color: [1, 0, 0, 0.6]}]}
  neither:
    objects: {sprite: {state: {Blend: Off, Program: {fragment: plain}}}}
    expect: {golden: true, pixels: [{rect: [0, 0, 2, 8], color: [1, 0, 0, 0], depth: 0.5}]}
