description: A leaning quad goes through a wall, under ZTest $op. The test is made for each pixel
tags: [depth]
target: {size: [16, 16]}
camera: $camera
matrix:
  op:
    Less:    &front {near: &quad "#ffc000", far: &wall "#305080"}
    LEqual:  *front
    Greater: &behind {near: *wall, far: *quad}
    GEqual:  *behind
  lean:
    left:   {is: [0, -40, 0], near: [1, 7, 6, 2], far: [9, 7, 3, 2]}
    right:  {is: [0, 40, 0], near: [9, 7, 6, 2], far: [4, 7, 3, 2]}
    top:    {is: [-40, 0, 0], near: [7, 1, 2, 6], far: [7, 9, 2, 3]}
    bottom: {is: [40, 0, 0], near: [7, 9, 2, 6], far: [7, 4, 2, 3]}
  camera: {ortho: {ortho: 0.5}, perspective: {position: [0, 0, -1.5], fov: 40}}
objects:
  - {scale: 2, color: *wall}
  - {rotation: $lean.is, scale: 1.2, color: *quad, state: {ZTest: "$op "}}
expect: {golden: true, pixels: [{rect: $lean.near, color: $op.near}, {rect: $lean.far, color: $op.far}]}
