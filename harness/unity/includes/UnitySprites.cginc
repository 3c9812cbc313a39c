// The programs of the default sprite shader, for others to build on.
#ifndef UNITY_SPRITES_INCLUDED
#define UNITY_SPRITES_INCLUDED
#include "UnityCG.cginc"

sampler2D _MainTex, _AlphaTex;
float4 _Color, _RendererColor;
float2 _Flip;
float _EnableExternalAlpha;

struct appdata_t { float4 vertex : POSITION; float4 color : COLOR; float2 texcoord : TEXCOORD0; };
struct v2f { float4 vertex : SV_POSITION; float4 color : COLOR; float2 texcoord : TEXCOORD0; };

float4 UnityFlipSprite(float3 position, float2 flip) { return float4(position * float3(flip, 1.0), 1.0); }

float4 SampleSpriteTexture(float2 uv) {
    float4 texel = tex2D(_MainTex, uv);
#if defined(ETC1_EXTERNAL_ALPHA)
    texel.a = lerp(texel.a, tex2D(_AlphaTex, uv).r, _EnableExternalAlpha);
#endif
    return texel;
}

v2f SpriteVert(appdata_t corner) {
    float4 position = UnityObjectToClipPos(UnityFlipSprite(corner.vertex.xyz, _Flip));
#if defined(PIXELSNAP_ON)
    position = UnityPixelSnap(position);
#endif
    v2f placed = { position, corner.color * _Color * _RendererColor, corner.texcoord };
    return placed;
}

float4 SpriteFrag(v2f fragment) : SV_Target {
    float4 tinted = SampleSpriteTexture(fragment.texcoord) * fragment.color;
    return float4(tinted.rgb * tinted.a, tinted.a);
}

#endif
