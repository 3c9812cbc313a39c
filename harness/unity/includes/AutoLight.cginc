// The attenuation of a forward pass's light. Nothing is ever in shadow.
#ifndef AUTOLIGHT_INCLUDED
#define AUTOLIGHT_INCLUDED
#include "Shared.hlsl"

#define unityShadowCoord float
#define unityShadowCoord2 float2
#define unityShadowCoord3 float3
#define unityShadowCoord4 float4
#define unityShadowCoord4x4 float4x4

#define SHADOW_COORDS(slot)
#define TRANSFER_SHADOW(output)
#define SHADOW_ATTENUATION(input) 1.0
#define UNITY_SHADOW_COORDS(slot)
#define UNITY_TRANSFER_SHADOW(output, lightmapUv)
#define UNITY_SHADOW_ATTENUATION(input, worldPosition) 1.0
#define UNITY_READ_SHADOW_COORDS(input) 0
float UnityComputeForwardShadows(float2 lightmapUv, float3 worldPosition, float4 screenPosition) { return 1.0; }
#define UNITY_LIGHT_ATTENUATION(name, input, worldPosition) float name = harness_Attenuation((worldPosition).xyz);

#if defined(POINT) || defined(SPOT)
sampler2D _LightTexture0, _LightTextureB0;
float4x4 unity_WorldToLight, _LightMatrix0, harness_LightToWorld;

#if defined(SPOT)
#define DECLARE_LIGHT_COORDS(slot) float4 _LightCoord : TEXCOORD##slot;
#else
#define DECLARE_LIGHT_COORDS(slot) float3 _LightCoord : TEXCOORD##slot;
#endif
#define COMPUTE_LIGHT_COORDS(output) output._LightCoord = mul(unity_WorldToLight, mul(unity_ObjectToWorld, v.vertex));
#define LIGHT_ATTENUATION(input) harness_Attenuation(mul(harness_LightToWorld, float4(input._LightCoord.xyz, 1.0)).xyz)

float UnitySpotCookie(float4 inLight) { return tex2D(_LightTexture0, 0.5 + inLight.xy / inLight.w).a; }
float UnitySpotAttenuate(float3 inLight) { return tex2D(_LightTextureB0, (float2)dot(inLight, inLight)).r; }
#else
#define DECLARE_LIGHT_COORDS(slot)
#define COMPUTE_LIGHT_COORDS(output)
#define LIGHT_ATTENUATION(input) 1.0
#endif

#define LIGHTING_COORDS(slot, shadowSlot) DECLARE_LIGHT_COORDS(slot)
#define UNITY_LIGHTING_COORDS(slot, shadowSlot) DECLARE_LIGHT_COORDS(slot)
#define TRANSFER_VERTEX_TO_FRAGMENT(output) COMPUTE_LIGHT_COORDS(output)
#define UNITY_TRANSFER_LIGHTING(output, lightmapUv) COMPUTE_LIGHT_COORDS(output)

#endif
