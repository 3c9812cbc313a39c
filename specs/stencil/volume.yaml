description: A shadow volume counts its faces, by $method, and darkens the floor where the count is not 0
tags: [stencil, multi-pass]
target: {size: [32, 32], clear: {stencil: 0}}
camera: {position: [0.2, 2, -2.5], fov: 40}
matrix:
  method:
    depth-pass: {PassFront: IncrWrap, PassBack: DecrWrap}
    depth-fail: {ZFailBack: IncrWrap, ZFailFront: DecrWrap}
  shape: {plain: [1, 0.8, 1], mirrored: [-1.3, 0.8, 0.7]}
objects:
  - {rotation: [90, 0, 0], scale: 2.5, color: "#c0b090"}
  - {mesh: cube, rotation: [0, 25, 0], scale: $shape, state: {Cull: Off, ZWrite: Off, ColorMask: 0, Stencil: $method}}
  - {rotation: [90, 0, 0], scale: 2.5, color: "#403850", state: {ZTest: Equal, Stencil: {Comp: NotEqual}}}
expect:
  golden: true
  pixels: [{rect: [14, 14, 4, 4], color: "#403850", stencil: 1}, {rect: [14, 24, 4, 2], color: "#c0b090", stencil: 0}]
