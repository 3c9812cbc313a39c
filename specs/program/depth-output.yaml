description: The depth that a program gives is the one that is tested, though its triangle lies $side the wall
# The wall is drawn first, at depth 0.5. The program gives 0.25 on the left and 0.75 on the right.
tags: [program, depth]
target: {size: [8, 8]}
matrix:
  side: {before: {z: -0.8, color: "#00ff00"}, behind: {z: 0.8, color: "#ffff00"}}
objects:
  - color: "#0000ff"
  - position: [0, 0, $side.z]
    color: $side.color
    state:
      Program:
        fragment: main
        source: |
          float4 main(float2 uv : TEXCOORD0, float4 color : COLOR0, out float depth : SV_Depth) : SV_Target
          {
              depth = uv.x < 0.5 ? 0.25 : 0.75;
              return color;
          }
expect:
  golden: true
  pixels: [{rect: [0, 0, 4, 8], color: $side.color, depth: 0.25}, {rect: [4, 0, 4, 8], color: "#0000ff", depth: 0.5}]
