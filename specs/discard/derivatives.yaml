description: A pixel whose neighbour was dropped or is not covered still gets its derivatives
# Every other column is dropped. u grows by 1/6 a pixel, on a quad whose edges cut through 2 x 2 blocks.
tags: [discard, program]
target: {size: [8, 8]}
matrix: {dropped: {even: {is: 0, kept: 1}, odd: {is: 1, kept: 6}}}
objects:
  - scale: 0.75
    state:
      Program:
        fragment: main
        source: |
          float4 main(float4 at : SV_Position, float2 uv : TEXCOORD0) : SV_Target {
            float2 slopes = float2(ddx(uv.x), ddy(uv.y));
            if (((int)at.x & 1) == $dropped.is) discard;
            return float4(slopes * float2(4.8, 2.4), 0, 1);
          }
expect: {golden: true, drawn: 18, pixels: [{rect: [$dropped.kept, 1, 1, 6], color: [0.8, 0.4, 0]}]}
