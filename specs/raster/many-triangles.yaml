description: Each pixel counts the surfaces of a $mesh.is that lie over it, whatever batches the triangles are drawn in
tags: [fill-rule, stencil]
target: {size: [64, 48]}
camera: {position: [0.3, 0.4, -2], fov: 32}
matrix:
  mesh:
    sphere: {is: sphere, at: [30, 22, 4, 4], layers: 2}
    capsule: {is: capsule, at: [30, 22, 4, 4], layers: 2}
    torus: {is: torus, at: [31, 23, 2, 2], layers: 0}
objects:
  - mesh: $mesh.is
    rotation: [65, 10, 20]
    color: "#403018"
    state: {Cull: Off, ZTest: Always, Blend: One One, Stencil: {Pass: IncrWrap}}
expect: {golden: true, pixels: [{rect: $mesh.at, stencil: $mesh.layers}]}
