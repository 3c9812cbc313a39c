// What the stand-ins of both render pipelines need.
#ifndef HARNESS_SHARED_INCLUDED
#define HARNESS_SHARED_INCLUDED
#include "UnityShaderVariables.cginc"

#define TRANSFORM_TEX(coordinates, name) ((coordinates).xy * name##_ST.xy + name##_ST.zw)
#define UNITY_Z_0_FAR_FROM_CLIPSPACE(z) harness_EyeDepth(z)

float harness_EyeDepth(float clipZ) { return (UNITY_MATRIX_P[2][3] - clipZ) / UNITY_MATRIX_P[2][2]; }

// How much of a surface's own colour shows through the fog.
float harness_FogVisibility(float depth) {
#if defined(FOG_LINEAR)
    return depth * unity_FogParams.z + unity_FogParams.w;
#elif defined(FOG_EXP)
    return exp2(-depth * unity_FogParams.y);
#elif defined(FOG_EXP2)
    return exp2(-(depth * unity_FogParams.x) * (depth * unity_FogParams.x));
#else
    return 1.0;
#endif
}

float3 harness_SafeNormalize(float3 direction) { return direction * rsqrt(max(dot(direction, direction), 1e-20)); }

// How much of a light arrives, as in fixed-function lighting. The last two are laid out as
// unity_LightAtten and unity_SpotDirection are.
float harness_Reach(float3 toLight, float4 falloff, float3 spotDirection) {
    float squared = dot(toLight, toLight);
    float cone = saturate((dot(harness_SafeNormalize(toLight), spotDirection) - falloff.x) * falloff.y);
    return squared > falloff.w ? 0.0 : (falloff.x > -1.0 ? cone : 1.0) / (1.0 + falloff.z * squared);
}

// Of a forward pass's own light, and of the lights besides the main one, in world space.
float4 harness_LightAtten, harness_SpotDirection;
float4 _AdditionalLightsCount, _AdditionalLightsPosition[8], _AdditionalLightsColor[8];
float4 harness_AdditionalFalloff[8], _AdditionalLightsSpotDir[8];

float harness_Attenuation(float3 worldPosition) {
#if defined(POINT) || defined(SPOT)
    return harness_Reach(_WorldSpaceLightPos0.xyz - worldPosition, harness_LightAtten, harness_SpotDirection.xyz);
#else
    return 1.0;
#endif
}

// x lies in red, or in alpha where red is 1 (DXT5nm).
float3 harness_UnpackNormal(float4 texel, float strength) {
    float2 slope = (float2(texel.r < 1.0 ? texel.r : texel.a, texel.g) * 2.0 - 1.0) * strength;
    return float3(slope, sqrt(saturate(1.0 - dot(slope, slope))));
}
float3 UnpackNormal(float4 texel) { return harness_UnpackNormal(texel, 1.0); }

float harness_SrgbToLinear(float c) { return c <= 0.04045 ? c / 12.92 : pow((c + 0.055) / 1.055, 2.4); }
float harness_LinearToSrgb(float c) { return c <= 0.0031308 ? max(c, 0.0) * 12.92 : 1.055 * pow(c, 1.0 / 2.4) - 0.055; }
float3 harness_SrgbToLinear(float3 c) {
    return float3(harness_SrgbToLinear(c.r), harness_SrgbToLinear(c.g), harness_SrgbToLinear(c.b));
}
float3 harness_LinearToSrgb(float3 c) {
    return float3(harness_LinearToSrgb(c.r), harness_LinearToSrgb(c.g), harness_LinearToSrgb(c.b));
}

// For tex2Dproj: xy / w runs from 0 to 1 across the target, from the bottom left.
float4 ComputeScreenPos(float4 clipPosition) {
    return float4((clipPosition.xy + clipPosition.w) * 0.5, clipPosition.zw);
}
float2 UnityStereoTransformScreenSpaceTex(float2 uv) { return uv; }
float4 UnityStereoTransformScreenSpaceTex(float4 uv) { return uv; }

float3 BoxProjectedCubemapDirection(float3 ray, float3 position, float4 probe, float4 boxMin, float4 boxMax) {
    if (probe.w <= 0.0) return ray;
    float3 direction = normalize(ray);
    float3 exits = ((direction > 0.0 ? boxMax.xyz : boxMin.xyz) - position) / direction;
    return position + direction * min(exits.x, min(exits.y, exits.z)) - probe.xyz;
}

float UnitySampleBakedOcclusion(float2 lightmapUv, float3 worldPosition) { return 1.0; }

float3 BlendNormals(float3 base, float3 detail) { return normalize(float3(base.xy + detail.xy, base.z * detail.z)); }
float Pow4(float x) { return (x * x) * (x * x); }
float LerpWhiteTo(float value, float amount) { return lerp(1.0, value, amount); }
float3 LerpWhiteTo(float3 color, float amount) { return lerp(1.0, color, amount); }

#endif
