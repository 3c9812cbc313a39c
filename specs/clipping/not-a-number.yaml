description: A triangle whose corner $corner is not a number is dropped, and its neighbour is drawn
tags: [clipping, program]
target: {size: [16, 8]}
matrix:
  corner: {"1": [0, 1, 2], "2": [2, 0, 1], "3": [1, 2, 0]}
objects:
  - mesh: {positions: [[-1, -0.5, 0], [-1, 0.5, 0], [1, 0.5, 0], [1, -0.5, 0], [-1, -0.5, 0]],
           colors: [[1, 1, 1, 0], "#ff0000", "#00ff00", "#0000ff", "#ff0000"], triangles: [$corner, [2, 3, 4]]}
    state:
      Cull: Off
      Program:
        vertex: place
        fragment: paint
        source: |
          #include "UnityCG.cginc"
          float4 place(float4 p : POSITION, inout float4 color : COLOR) : SV_Position
          {
              return UnityObjectToClipPos(p) * (color.a / color.a);
          }
          float4 paint(float4 color : COLOR) : SV_Target { return color; }
expect: {golden: true, drawn: 64, pixels: [{at: [0, 0], color: [0, 0, 0]}]}
