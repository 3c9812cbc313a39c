description: A sprite that is $way
tags: [gallery, program, dither, discard]
target: {size: [64, 64]}
matrix:
  way:
    blended:         {fragment: plain, blend: &over "SrcAlpha OneMinusSrcAlpha, Zero One", properties: {}}
    half-faded:      {fragment: tinted, blend: *over, properties: {tint: [1, 1, 1, 0.5]}}
    discarded-alone: {fragment: trimmed, blend: Off, properties: {}}
    checkered:       {fragment: checker, blend: Off, properties: {cells: 32}}
    dithered-3:      {fragment: bayer_floor, blend: Off, properties: {cells: 64, level: 3}}
    dithered-11:     {fragment: bayer_floor, blend: Off, properties: {cells: 64, level: 11}}
globals: {picture: {file: ../_assets/star.png, wrap: clamp}}
objects:
  - position: [0, 0, 0.5]
    properties: {_MainTex: {file: ../_assets/tiles.png, filter: point, scale: 2}}
    state: {Color: [0.4, 0.55, 0.9], SetTexture: [{texture: _MainTex}]}
  - properties: $way.properties
    state: {Blend: $way.blend, ColorMask: RGB,
            Program: {file: ../_assets/sprite.hlsl, dialect: d3d, fragment: $way.fragment}}
