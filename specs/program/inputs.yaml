description: What a fragment program is given in the $dialect dialect, at pixel [2, 2] of 10 x 10
# y runs up in one dialect and down in the other. Derivatives are differences within pairs of pixels: 2 and 3 here.
tags: [program]
target: {size: [10, 10]}
matrix:
  dialect: {unity: {is: unity, y: 0.75, pair: 0.7}, d3d: {is: d3d, y: 0.25, pair: 0.3}}
  input:
    uv:       {is: "float4(uv, 0, 1)", gives: [0.25, $dialect.y, 0]}
    position: {is: "float4(at.xy / 10, at.z, 1)", gives: [0.25, $dialect.y, 0.75]}
    color:    {is: color * uv.x * 4, gives: [0.2, 0.4, 0.6, 0.8]}
    ddx-ddy:  {is: "float4(8 * ddx(uv.x), 6 * ddy(uv.y), 2 * fwidth(uv.x - uv.y) + uv.x, 1)", gives: [0.8, 0.6, 0.65]}
    in-pairs: {is: "float4(ddx(at.x * at.x) / 20, ddy(at.y * at.y) / 20, 0, 1)", gives: [0.3, $dialect.pair, 0]}
objects:
  - position: [0, 0, 0.5]
    color: [0.2, 0.4, 0.6, 0.8]
    state:
      Program:
        dialect: $dialect.is
        fragment: main
        source: |
          float4 main(float4 at : SV_Position, float4 color : COLOR0, float2 uv : TEXCOORD0) : SV_Target {
            return $input.is;
          }
expect: {golden: true, pixels: [{at: [2, 2], color: $input.gives, within: 1}]}
