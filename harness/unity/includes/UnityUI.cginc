// Helpers for canvas shaders.
#ifndef UNITY_UI_INCLUDED
#define UNITY_UI_INCLUDED
#include "Shared.hlsl"

// 1 inside the rectangle (left, bottom, right, top), else 0.
float UnityGet2DClipping(float2 position, float4 rectangle) {
    return all(position >= rectangle.xy) && all(position <= rectangle.zw) ? 1.0 : 0.0;
}

float3 UIGammaToLinear(float3 color) { return harness_SrgbToLinear(color); }

float4 UnityGetUIDiffuseColor(float2 uv, sampler2D color, sampler2D alpha, float4 added) {
    return float4(tex2D(color, uv).rgb + added.rgb, tex2D(alpha, uv).r + added.a);
}

#endif
