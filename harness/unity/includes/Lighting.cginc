// The Lambert and Blinn-Phong lighting models of surface shaders.
#ifndef LIGHTING_INCLUDED
#define LIGHTING_INCLUDED
#include "UnityPBSLighting.cginc"

struct SurfaceOutput {
    float3 Albedo;
    float3 Normal;
    float3 Emission;
    float Specular;
    float Gloss;
    float Alpha;
};

float4 UnityLambertLight(SurfaceOutput surface, UnityLight light) {
    return float4(surface.Albedo * light.color * max(0.0, dot(surface.Normal, light.dir)), surface.Alpha);
}

float4 UnityBlinnPhongLight(SurfaceOutput surface, float3 view, UnityLight light) {
    float facing = max(0.0, dot(surface.Normal, harness_SafeNormalize(light.dir + view)));
    float3 highlight = light.color * _SpecColor.rgb * (pow(facing, 128.0 * surface.Specular) * surface.Gloss);
    return UnityLambertLight(surface, light) + float4(highlight, 0.0);
}

float4 LightingLambert(SurfaceOutput surface, UnityGI gi) {
    return UnityLambertLight(surface, gi.light) + float4(surface.Albedo * gi.indirect.diffuse, 0.0);
}

float4 LightingBlinnPhong(SurfaceOutput surface, float3 view, UnityGI gi) {
    return UnityBlinnPhongLight(surface, view, gi.light) + float4(surface.Albedo * gi.indirect.diffuse, 0.0);
}

void LightingLambert_GI(SurfaceOutput surface, UnityGIInput data, inout UnityGI gi) {
    gi = UnityGI_Base(data, 1.0, surface.Normal);
}

void LightingBlinnPhong_GI(SurfaceOutput surface, UnityGIInput data, inout UnityGI gi) {
    gi = UnityGI_Base(data, 1.0, surface.Normal);
}

#endif
