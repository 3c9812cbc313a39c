// The maps that the Universal Render Pipeline's materials have in common.
#ifndef UNIVERSAL_INPUT_SURFACE_INCLUDED
#define UNIVERSAL_INPUT_SURFACE_INCLUDED
#include "Core.hlsl"

Texture2D _BaseMap, _BumpMap, _EmissionMap;
SamplerState sampler_BaseMap, sampler_BumpMap, sampler_EmissionMap;
float4 _BaseMap_TexelSize;

float4 SampleAlbedoAlpha(float2 uv, Texture2D map, SamplerState state) { return map.Sample(state, uv); }

float Alpha(float texelAlpha, float4 tint, float cutoff) {
#if defined(_SMOOTHNESS_TEXTURE_ALBEDO_CHANNEL_A) || defined(_GLOSSINESS_FROM_BASE_ALPHA)
    texelAlpha = 1.0;
#endif
    AlphaDiscard(texelAlpha * tint.a, cutoff);
    return texelAlpha * tint.a;
}

float3 SampleNormal(float2 uv, Texture2D map, SamplerState state, float strength = 1.0) {
#if defined(_NORMALMAP)
    return UnpackNormalScale(map.Sample(state, uv), strength);
#else
    return float3(0.0, 0.0, 1.0);
#endif
}

float3 SampleEmission(float2 uv, float3 tint, Texture2D map, SamplerState state) {
#if defined(_EMISSION)
    return tint * map.Sample(state, uv).rgb;
#else
    return 0.0;
#endif
}

#endif
