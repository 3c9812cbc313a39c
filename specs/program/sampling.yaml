description: $call.is, on a texture with three mip levels
# At the bottom left, level 0 is (0.8, 0.8, 0.2), level 1 is (0.4, 0.8, 0.2) and level 2 is (0.4, 0.4, 0.4). A texel is
# a pixel, so the texture repeats twice. `next` lies half a texel further, on the centre of a texel of level 1.
tags: [program, texture, mipmaps]
target: {size: [8, 8]}
matrix:
  call:
    plain:        {is: "tex2D(_MainTex, uv)", gives: [0.8, 0.8, 0.2]}
    projected:    {is: "tex2Dproj(_MainTex, float4(4 * uv.x + 1, 4 * uv.y, 0, 4))", gives: [0, 0.8, 0.2]}
    level:        {is: "tex2Dlod(_MainTex, float4(next, 0, 1))", gives: [0.4, 0.8, 0.2]}
    past-last:    {is: "tex2Dlod(_MainTex, float4(uv, 0, 9 * (1 - uv.x)))", gives: [0.4, 0.4, 0.4]}
    a-quarter-on: {is: "tex2Dlod(_MainTex, float4(next, 0, 1.25))", gives: $filter.quarter}
    most-of-the-way: {is: "tex2Dlod(_MainTex, float4(next, 0, 1.75))", gives: $filter.most}
    bias:         {is: "tex2Dbias(_MainTex, float4(next + 0.5, 0, 1))", gives: [0.4, 0.8, 0.6]}
    gradient:     {is: "tex2Dgrad(_MainTex, next + float2(0, 0.5), float2(0.1, 0), float2(0, 0.5))",
                   gives: [0.4, 0, 0.2]}
    in-a-branch:  {is: "uv.x < 0.25 || uv.y > 1 ? tex2D(_MainTex, 2 * uv) : 0", gives: [0.4, 0.8, 0.2]}
  filter:
    bilinear:  {is: bilinear, quarter: [0.4, 0.8, 0.2], most: [0.4, 0.4, 0.4]}
    trilinear: {is: trilinear, quarter: [0.4, 0.7, 0.25], most: [0.4, 0.5, 0.35]}
objects:
  - properties:
      _MainTex:
        pixels:
          - ["#000033", "#cc0033", "#00cc99", "#cccc99"]
          - ["#cc0033", "#000033", "#cccc99", "#00cc99"]
          - ["#00cc33", "#cccc33", "#000099", "#cc0099"]
          - ["#cccc33", "#00cc33", "#cc0099", "#000099"]
        filter: $filter.is
        mipmaps: true
    state:
      Program:
        fragment: main
        source: |
          sampler2D _MainTex;
          float4 main(float2 place : TEXCOORD0) : SV_Target {
            float2 uv = 2 * place, next = uv + 0.125;
            return $call.is;
          }
expect: {golden: true, pixels: [{at: [0, 7], color: $call.gives, within: 1}]}
