description: Looking along $face in a cube map. Each face is seen from inside, with its first texel at the top left
tags: [program, texture]
target: {size: [8, 8]}
matrix:
  face:  # The direction for a point of the picture, from -1 to 1 with y up.
    +x: {is: "1, y, -x", first: &px "#ff4040"}
    -x: {is: "-1, y, x", first: &nx "#40ffff"}
    +y: {is: "x, 1, -y", first: &py "#40ff40"}
    -y: {is: "x, -1, y", first: &ny "#ff40ff"}
    +z: {is: "x, y, 1", first: &pz "#4040ff"}
    -z: {is: "-x, y, -1", first: &nz "#ffff40"}
objects:
  - properties:
      _Cube:
        faces: [[[*px, &white "#ffffff"], &below ["#606060", "#202020"]], [[*nx, *white], *below],
                [[*py, *white], *below], [[*ny, *white], *below], [[*pz, *white], *below], [[*nz, *white], *below]]
        filter: point
    state:
      Program:
        fragment: main
        source: |
          samplerCUBE _Cube;
          float4 main(float2 uv : TEXCOORD0) : SV_Target {
            float x = 2 * uv.x - 1, y = 2 * uv.y - 1;
            return texCUBE(_Cube, float3($face.is));
          }
expect: {golden: true, pixels: [{rect: [0, 0, 4, 4], color: $face.first}, {rect: [4, 0, 4, 4], color: *white}]}
