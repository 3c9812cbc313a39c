description: The depth that a program writes is the one that is tested, against a wall at 0.5, from a quad at $quad.depth
# The program's depth runs from -0.25 on the left to 1.25 on the right, and is clamped. It is below 0.5 in the left half.
tags: [depth, program]
target: {size: [8, 8]}
matrix:
  quad: {before: {z: -0.5, depth: 0.25, color: "#40ff80"}, behind: {z: 0.5, depth: 0.75, color: "#ffc000"}}
  op:
    Less:    {is: Less, left: {color: $quad.color, depth: 0}, right: &wall {color: "#305080", depth: 0.5}}
    Greater: {is: Greater, left: *wall, right: {color: $quad.color, depth: 1}}
objects:
  - {color: "#305080"}
  - position: [0, 0, $quad.z]
    color: $quad.color
    state:
      ZTest: $op.is
      Program:
        fragment: main
        source: |
          float4 main(float4 color : COLOR0, float2 uv : TEXCOORD0, out float depth : SV_Depth) : SV_Target {
            depth = 1.5 * uv.x - 0.25;
            return color;
          }
expect:
  golden: true
  pixels:
    - {rect: [0, 0, 1, 8], color: $op.left.color, depth: $op.left.depth}
    - {rect: [7, 0, 1, 8], color: $op.right.color, depth: $op.right.depth}
