description: A quad wholly outside the depth range is dropped, or with ZClip False drawn at the range's end
tags: [clipping]
target: {size: [8, 8]}
matrix:
  quad:
    before:       {z: -3, range: "0, 1", depth: 0, color: "#ff4040"}
    beyond:       {z: 3, range: "0, 1", depth: 1, color: "#4080ff"}
    before-range: {z: -3, range: "0.25, 0.75", depth: 0.25, color: "#ffc000"}
    beyond-range: {z: 3, range: "0.25, 0.75", depth: 0.75, color: "#40ff40"}
objects:
  - {position: [-0.25, 0, $quad.z], scale: [0.5, 1, 1], color: $quad.color, state: {DepthRange: $quad.range}}
  - {position: [0.25, 0, $quad.z], scale: [0.5, 1, 1], color: $quad.color,
     state: {DepthRange: $quad.range, ZClip: False}}
expect: {golden: true, drawn: 32, pixels: [{rect: [4, 0, 4, 8], color: $quad.color, depth: $quad.depth}]}
