description: The shifted depth is the one that is written, and it is clamped to 0..1
# Depth is 0.5 at the centre, and grows by 0.05 a pixel to the right and by 0.025 a pixel upwards. The larger slope
# counts. Pixel [4, 3] is at 0.5375. The blue wall lies at 0.51 and is drawn last.
tags: [offset]
target: {size: [8, 8]}
matrix:
  offset:
    none:       {is: "0, 0", depth: 0.5375}
    nearer:     {is: "-2, 0", depth: 0.4375}
    farther:    {is: "1.5, 0", depth: 0.6125}
    past-near:  {is: "-12, 0", depth: 0}
    past-far:   {is: "12, 0", depth: 1}
    properties: {is: "[_Factor], [_Units]", depth: 0.4875}
  face: {front: [[0, 1, 2], [0, 2, 3]], back: [[0, 2, 1], [0, 3, 2]]}
objects:
  ramp:
    mesh: {positions: [[-0.5, -0.5, -0.6], [-0.5, 0.5, -0.2], [0.5, 0.5, 0.6], [0.5, -0.5, 0.2]], triangles: $face}
    color: "#ffc000"
    shader: |
      Shader "Offset" {
        Properties { _Factor ("Factor", Float) = -1  _Units ("Units", Float) = -1 }
        SubShader { Pass { Cull Off Offset $offset.is } }
      }
  wall: {position: [0, 0, 0.02], color: "#305080", state: {ZWrite: Off}}
expect: {golden: true, pixels: [{at: [4, 3], depth: $offset.depth}]}
