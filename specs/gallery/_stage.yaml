# A tiled floor at y = -0.75 under a plain sky, in afternoon light.
tags: [gallery]
target: {size: [128, 128], clear: {color: "#a8c8e8"}}
camera: {position: [0.3, 0.7, -3], look_at: [0, -0.14, 0], fov: 37}
ambient: [0.45, 0.48, 0.55]
lights: [{direction: [0.5, -0.7, 0.5], color: [1, 0.95, 0.85], intensity: 0.8}]
objects:
  floor:
    position: [0, -0.75, 0]
    rotation: [90, 0, 0]
    scale: [12, 4.5, 1]
    properties: {_MainTex: {file: ../_assets/tiles.png, scale: [8, 3]}}
    state: {SetTexture: [{texture: _MainTex, combine: texture}]}
