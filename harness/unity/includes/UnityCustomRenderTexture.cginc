// A 2D Custom Render Texture with one update zone: the mesh's uv square covers the whole target.
#ifndef UNITY_CUSTOM_TEXTURE_INCLUDED
#define UNITY_CUSTOM_TEXTURE_INCLUDED
#include "UnityCG.cginc"

#define _CustomRenderTextureWidth _ScreenParams.x
#define _CustomRenderTextureHeight _ScreenParams.y
#define _CustomRenderTextureDepth 1.0

sampler2D _SelfTexture2D;

struct appdata_customrendertexture { float2 texcoord : TEXCOORD0; };
struct appdata_init_customrendertexture { float2 texcoord : TEXCOORD0; };
struct v2f_init_customrendertexture { float4 vertex : SV_POSITION; float3 texcoord : TEXCOORD0; };
struct v2f_customrendertexture {
    float4 vertex : SV_POSITION;
    float3 localTexcoord : TEXCOORD0;
    float3 globalTexcoord : TEXCOORD1;
    uint primitiveID : TEXCOORD2;
    float3 direction : TEXCOORD3;  // through the first face of a cube, which is +x
};

v2f_customrendertexture CustomRenderTextureVertexShader(appdata_customrendertexture corner) {
    float3 uv = float3(corner.texcoord, 0.0);
    v2f_customrendertexture placed = { float4(2.0 * uv.xy - 1.0, 0.0, 1.0), uv, uv, 0, normalize(float3(1.0, 1.0 - 2.0 * uv.yx)) };
    return placed;
}

v2f_init_customrendertexture InitCustomRenderTextureVertexShader(appdata_init_customrendertexture corner) {
    v2f_init_customrendertexture placed = { float4(2.0 * corner.texcoord - 1.0, 0.0, 1.0), float3(corner.texcoord, 0.0) };
    return placed;
}

#endif
