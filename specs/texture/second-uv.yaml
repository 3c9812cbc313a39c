description: A stage reads the set of coordinates that BindChannels gives it, here $set.is
# The mesh's second set is its first, turned upside down.
tags: [texture, combiner]
target: {size: [8, 8]}
matrix: {set: {first: {is: texcoord, top: "#ff4040"}, second: {is: texcoord1, top: "#4080ff"}}}
objects:
  - mesh:
      positions: [[-0.5, -0.5, 0], [-0.5, 0.5, 0], [0.5, 0.5, 0], [0.5, -0.5, 0]]
      uvs: [[0, 0], [0, 1], [1, 1], [1, 0]]
      uvs2: [[0, 1], [0, 0], [1, 0], [1, 1]]
      triangles: [[0, 1, 2], [0, 2, 3]]
    properties: {_MainTex: {pixels: [["#ff4040"], ["#4080ff"]], filter: point}}
    state: {BindChannels: {Vertex: vertex, $set.is: texcoord0}, SetTexture: [{texture: _MainTex}]}
expect: {golden: true, pixels: [{rect: [0, 0, 8, 4], color: $set.top}]}
