description: A tiled floor that recedes, with the $filter filter and mipmaps $mipmaps
tags: [texture, mipmaps]
target: {size: [32, 32]}
camera: {position: [0, 1, -2], look_at: [0, 0, -0.8], fov: 60}
matrix: {filter: [point, bilinear, trilinear], mipmaps: [true, false]}
objects:
  - rotation: [90, 0, 0]
    scale: 20
    properties: {_MainTex: {file: ../_assets/tiles.png, filter: $filter, mipmaps: $mipmaps, scale: 9}}
    state: {SetTexture: [{texture: _MainTex, combine: texture}]}
expect: {golden: true, drawn: 1024}
