description: A decal that lies in the floor's own plane shows with Offset -1, -1, and is hidden with Offset 1, 1
extends: _stage.yaml
tags: [gallery, offset]
camera: {position: [0.3, 1.1, -2.4], look_at: [0, -0.7, 0]}
objects:
  decal:
    position: [0, -0.75, 0]
    rotation: [90, -10, 0]
    scale: 1.8
    properties: {_MainTex: {file: ../_assets/star.png, wrap: clamp}}
    state: {ZWrite: Off, Blend: "SrcAlpha OneMinusSrcAlpha, Zero One",
            SetTexture: [{texture: _MainTex, combine: texture}]}
cases:
  bare: {objects: {decal: null}}
  nearer: {objects: {decal: {state: {Offset: "-1, -1"}}}, expect: {golden: true, differs_from: bare}}
  farther: {objects: {decal: {state: {Offset: "1, 1"}}}, expect: {golden: true, same_as: bare}}
