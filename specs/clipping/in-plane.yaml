description: A quad that lies exactly in the $plane plane is inside it
tags: [clipping]
target: {size: [8, 8], clear: {depth: 0.5}}
matrix:
  plane: {near: {z: -1, depth: 0, color: "#ff0000"}, far: {z: 1, depth: 1, color: "#0000ff"}}
objects:
  - {position: [-0.25, 0, $plane.z], scale: [0.5, 1, 1], color: $plane.color, state: {ZTest: Always}}
expect: {golden: true, drawn: 32, pixels: [{rect: [0, 0, 4, 8], color: $plane.color, depth: $plane.depth}]}
