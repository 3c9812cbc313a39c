// The Universal Render Pipeline's lights, for shaders that do their own shading. Nothing is ever in shadow.
#ifndef UNIVERSAL_LIGHTING_INCLUDED
#define UNIVERSAL_LIGHTING_INCLUDED
#include "Core.hlsl"

#define DECLARE_LIGHTMAP_OR_SH(lightmapName, ambientName, slot) float3 ambientName : TEXCOORD##slot
#define OUTPUT_LIGHTMAP_UV(uv, tiling, output)
#define OUTPUT_SH(normal, output) output.xyz = SampleSH(normal)
#define SAMPLE_GI(lightmapUv, ambient, normal) SampleSH(normal)
#define SAMPLE_SHADOWMASK(lightmapUv) float4(1.0, 1.0, 1.0, 1.0)
#define LIGHT_LOOP_BEGIN(count) for (uint lightIndex = 0; lightIndex < count; lightIndex++) {
#define LIGHT_LOOP_END }

static const float4 unity_ProbesOcclusion = 1.0;

struct Light { float3 direction; float3 color; float distanceAttenuation; float shadowAttenuation; uint layerMask; };

Light GetMainLight(float4 shadowCoord = 0.0, float3 position = 0.0, float4 shadowMask = 1.0) {
    Light light = { _MainLightPosition.xyz, _MainLightColor.rgb, 1.0, 1.0, 0xFFFFFFFF };
    return light;
}

int GetAdditionalLightsCount() { return _AdditionalLightsCount.x; }

// This pipeline's lights fall off with the square of the distance, and fade to nothing at their range.
Light GetAdditionalLight(uint index, float3 position, float4 shadowMask = 1.0) {
    float4 place = _AdditionalLightsPosition[index], falloff = harness_AdditionalFalloff[index];
    float3 toLight = place.xyz - position * place.w;
    float squared = max(dot(toLight, toLight), HALF_MIN);
    float3 direction = toLight * rsqrt(squared);
    float cone = falloff.x > -1.0 ? saturate((dot(direction, _AdditionalLightsSpotDir[index].xyz) - falloff.x) * falloff.y) : 1.0;
    float attenuation = Sq(saturate(1.0 - Sq(squared / falloff.w)) * cone) / squared;
    Light light = { direction, _AdditionalLightsColor[index].rgb, attenuation, 1.0, 0xFFFFFFFF };
    return light;
}

float3 SampleSH(float3 normal) { return UNITY_LIGHTMODEL_AMBIENT.rgb; }
float3 SampleSHVertex(float3 normal) { return 0.0; }
float3 SampleSHPixel(float3 fromVertex, float3 normal) { return SampleSH(normal); }
float3 LightingLambert(float3 color, float3 toLight, float3 normal) { return color * saturate(dot(normal, toLight)); }
float3 LightingSpecular(float3 color, float3 toLight, float3 normal, float3 view, float4 specular, float power) {
    return color * specular.rgb * pow(saturate(dot(normal, SafeNormalize(toLight + view))), power);
}

float4 TransformWorldToShadowCoord(float3 position) { return 0.0; }
float4 GetShadowCoord(VertexPositionInputs spaces) { return 0.0; }
float MainLightRealtimeShadow(float4 shadowCoord) { return 1.0; }
float AdditionalLightRealtimeShadow(int index, float3 position, float3 toLight = 0.0) { return 1.0; }
float3 ApplyShadowBias(float3 position, float3 normal, float3 toLight) { return position; }

#endif
