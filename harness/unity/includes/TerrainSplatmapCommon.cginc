// Mixes up to four terrain layers by the channels of a control map. The terrain is an ordinary mesh.
#ifndef TERRAIN_SPLATMAP_COMMON_CGINC_INCLUDED
#define TERRAIN_SPLATMAP_COMMON_CGINC_INCLUDED
#include "Lighting.cginc"

#ifndef TERRAIN_SURFACE_OUTPUT
#define TERRAIN_SURFACE_OUTPUT SurfaceOutput
#endif

struct Input { float4 tc; float2 tc_Control; float fogCoord; };

sampler2D _Control, _TerrainHolesTexture;
sampler2D _Splat0, _Splat1, _Splat2, _Splat3, _Normal0, _Normal1, _Normal2, _Normal3;
float4 _Control_ST, _Splat0_ST, _Splat1_ST, _Splat2_ST, _Splat3_ST;
float _NormalScale0 = 1.0, _NormalScale1 = 1.0, _NormalScale2 = 1.0, _NormalScale3 = 1.0;

void ClipHoles(float2 uv) { clip(tex2D(_TerrainHolesTexture, uv).r > 0.0 ? 1.0 : -1.0); }

void SplatmapVert(inout appdata_full v, out Input given) {
    v.tangent = float4(cross(v.normal, float3(0.0, 0.0, 1.0)), -1.0);
    given.tc = v.texcoord.xyxy;
    given.tc_Control = TRANSFORM_TEX(v.texcoord, _Control);
    given.fogCoord = UnityObjectToClipPos(v.vertex).z;
}

#define HARNESS_LAYERS(maps, uv) float4x4( \
    tex2D(maps##0, TRANSFORM_TEX(uv, _Splat0)), tex2D(maps##1, TRANSFORM_TEX(uv, _Splat1)), \
    tex2D(maps##2, TRANSFORM_TEX(uv, _Splat2)), tex2D(maps##3, TRANSFORM_TEX(uv, _Splat3)))

// `shares` sum to 1. `coverage` is how much of the ground these four layers make up.
void SplatmapMix(
    Input given, float4 smoothness, out float4 shares, out float coverage, out float4 albedo, inout float3 normal
) {
#if defined(_ALPHATEST_ON)
    ClipHoles(given.tc.xy);
#endif
    shares = tex2D(_Control, given.tc_Control);
    coverage = shares.r + shares.g + shares.b + shares.a;
    shares /= max(coverage, 1e-6);
    float4x4 layers = HARNESS_LAYERS(_Splat, given.tc);
    albedo = float4(mul(shares, layers).rgb, mul(shares * smoothness, layers).a);
#if defined(_NORMALMAP) || defined(_TERRAIN_NORMAL_MAP)
    float4x4 bumps = HARNESS_LAYERS(_Normal, given.tc);
    float4 strengths = float4(_NormalScale0, _NormalScale1, _NormalScale2, _NormalScale3);
    normal = float3(0.0, 0.0, 1e-6);
    for (int layer = 0; layer < 4; layer++) normal += shares[layer] * harness_UnpackNormal(bumps[layer], strengths[layer]);
#endif
}

void SplatmapMix(Input given, out float4 shares, out float coverage, out float4 albedo, inout float3 normal) {
    SplatmapMix(given, (float4)1.0, shares, coverage, albedo, normal);
}

void SplatmapFinalColor(Input given, TERRAIN_SURFACE_OUTPUT surface, inout float4 color) {
    color *= surface.Alpha;
#if defined(TERRAIN_SPLAT_ADDPASS)
    UNITY_APPLY_FOG_COLOR(given.fogCoord, color, (float4)0.0);
#else
    UNITY_APPLY_FOG(given.fogCoord, color);
#endif
}

#endif
