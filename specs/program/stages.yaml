description: What passes from a vertex program to a fragment program, and from there to the depth test
# The wall runs from distance 1 on the left, where the value is 0.2, to 3 on the right, where it is 1. The middle pixel
# sees the point a quarter of the way along, at depth 16/21. The blue bar behind it has depth 6/7, and is drawn last.
tags: [program, interpolation]
target: {size: [15, 15]}
camera: {position: [0, 0, 0], look_at: [0, 0, 1], fov: 90, near: 0.5, far: 4}
matrix:
  fragment:
    in_space:    {gives: [0.4, 0.4, 0], depth: &own 16/21}
    on_screen:   {gives: [0.6, 0.4, 0], depth: *own}
    first_vertex: {gives: [1, 0.4, 0], depth: *own}
    distance_to_eye: {gives: [0.5, 0.4, 0], depth: *own}
    facing:      {gives: $face.gives, depth: *own}
    nearer:      {gives: [0.4, 1, 0], depth: 0.1}
    farther:     {gives: [0, 0, 1], depth: 6/7}
  face: {front: {order: [[2, 0, 1], [2, 3, 0]], gives: [0, 1, 0]},
         back: {order: [[2, 1, 0], [2, 0, 3]], gives: [1, 0, 0]}}
  wall:  # The second reaches through the near plane, along the same line.
    whole:   [[-1, -0.9, 1], [-1, 0.9, 1], [3, 0.9, 3], [3, -0.9, 3]]
    clipped: [[-2.5, -0.6, 0.25], [-2.5, 0.6, 0.25], [3, 0.6, 3], [3, -0.6, 3]]
objects:
  - mesh: {positions: $wall, triangles: $face.order}
    state: {Cull: Off, Program: {file: ../_assets/stages.hlsl, vertex: place, fragment: "$fragment "}}
  - {position: [0, 0, 2], scale: [4, 0.8, 1], color: [0, 0, 1]}
expect: {golden: true, pixels: [{at: [7, 7], color: $fragment.gives, within: 1, depth: $fragment.depth}]}
