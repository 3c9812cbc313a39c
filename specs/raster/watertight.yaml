description: The 200 triangles of a plane hit each pixel once, with no gap, when turned by $turn degrees and seen $view
tags: [fill-rule]
target: {size: [20, 20]}
camera: $view.camera
matrix:
  turn: [0, 17, 45, 90, 200]
  view:
    squarely:   {camera: {position: [0, 1, 0], ortho: 2.5}, scale: 1}  # Unturned, edges run through pixel centres.
    at-a-slant: {camera: {position: [0, 1, -1], fov: 50}, scale: 0.9}
    from-close: {camera: {position: [0.1, 0.5, -0.3], fov: 70, near: 0.05}, scale: 4}  # Some lie behind the eye.
objects:
  - mesh: plane
    rotation: [0, $turn, 0]
    scale: $view.scale
    properties: {_MainTex: {pixels: [["#602010", "#206010"], ["#102060", "#606040"]], scale: 3}}
    state: {ZTest: Always, Blend: One One, Stencil: {Pass: IncrSat},
            SetTexture: [{texture: _MainTex, combine: texture}]}
expect: {golden: true, pixels: [{stencil: 1}]}
