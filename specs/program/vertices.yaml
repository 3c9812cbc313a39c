description: A vertex program in the $dialect dialect that makes a triangle from the vertex number, at z = $z.is
# The triangle covers the left half. Clip z runs from -w in one dialect and from 0 in the other.
tags: [program, clipping]
target: {size: [8, 8]}
matrix:
  z:
    ahead: {is: 0.5, unity: {depth: 0.75, color: [0.75, 0.4, 0]}, d3d: {depth: 0.5, color: [0.5, 0.4, 0]}}
    negative: {is: -0.5, unity: {depth: 0.25, color: [0.25, 0.4, 0]}, d3d: {depth: 1, color: [0, 0, 0]}}
  dialect: {unity: {is: unity, gives: $z.unity}, d3d: {is: d3d, gives: $z.d3d}}
objects:
  - mesh: {positions: [[0, 0, 0], [0, 1, 0], [1, 0, 0]], triangles: [[0, 1, 2]]}
    state:
      Program:
        dialect: $dialect.is
        vertex: place
        fragment: main
        source: |
          float4 place(uint number : SV_VertexID) : SV_Position {
            float2 corner = number == 0 ? float2(0, -1) : number == 1 ? float2(-3, -1) : float2(0, 5);
            return 2 * float4(corner, $z.is, 1);
          }
          float4 main(float4 at : SV_Position) : SV_Target { return float4(at.z, 0.4, 0, 1); }
expect:
  golden: true
  pixels:
    - {rect: [0, 0, 4, 8], color: $dialect.gives.color, within: 1, depth: $dialect.gives.depth}
    - {rect: [4, 0, 4, 8], depth: 1}
