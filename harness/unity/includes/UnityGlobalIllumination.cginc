// Indirect light. With no lightmaps and no probes it is the flat ambient colour, and nothing is reflected.
#ifndef UNITY_GLOBAL_ILLUMINATION_INCLUDED
#define UNITY_GLOBAL_ILLUMINATION_INCLUDED
#include "UnityCG.cginc"
#include "UnityLightingCommon.cginc"

#define UNITY_SPECCUBE_LOD_STEPS 6
#define UNITY_SPECCUBE_LOD_EXPONENT 1.5
#ifndef UNITY_BRDF_GGX
#define UNITY_BRDF_GGX 1
#endif
#ifndef UNITY_CONSERVE_ENERGY
#define UNITY_CONSERVE_ENERGY 1
#endif
#ifndef UNITY_CONSERVE_ENERGY_MONOCHROME
#define UNITY_CONSERVE_ENERGY_MONOCHROME 1
#endif
#if defined(UNITY_PASS_FORWARDBASE)
#define UNITY_SHOULD_SAMPLE_SH 1
#define UNITY_LIGHT_FUNCTION_APPLY_INDIRECT
#endif

struct Unity_GlossyEnvironmentData { float roughness; float3 reflUVW; };

Unity_GlossyEnvironmentData UnityGlossyEnvironmentSetup(float smoothness, float3 view, float3 normal, float3 f0) {
    Unity_GlossyEnvironmentData reflection = { 1.0 - smoothness, reflect(-view, normal) };
    return reflection;
}

float perceptualRoughnessToMipmapLevel(float roughness) { return roughness * UNITY_SPECCUBE_LOD_STEPS; }

float3 Unity_GlossyEnvironment(UNITY_ARGS_TEXCUBE(probe), float4 decoding, Unity_GlossyEnvironmentData reflection) {
    float level = perceptualRoughnessToMipmapLevel(reflection.roughness * (1.7 - 0.7 * reflection.roughness));
    return DecodeHDR(UNITY_SAMPLE_TEXCUBE_LOD(probe, reflection.reflUVW, level), decoding);
}

float3 ShadeSHPerVertex(float3 normal, float3 ambient) { return ambient; }
float3 ShadeSHPerPixel(float3 normal, float3 ambient) { return ambient + ShadeSH9(float4(normal, 1.0)); }
float3 ShadeSHPerPixel(float3 normal, float3 ambient, float3 position) { return ShadeSHPerPixel(normal, ambient); }

void ResetUnityGI(out UnityGI gi) { gi = (UnityGI)0; }

UnityGI UnityGI_Base(UnityGIInput data, float occlusion, float3 normal) {
    UnityGI gi = (UnityGI)0;
    gi.light = data.light;
    gi.light.color *= data.atten;
#if defined(HARNESS_NO_AMBIENT)
    gi.indirect.diffuse = data.ambient * occlusion;
#elif !defined(UNITY_PASS_FORWARDADD)
    gi.indirect.diffuse = ShadeSHPerPixel(normal, data.ambient) * occlusion;
#endif
    return gi;
}

float3 UnityGI_IndirectSpecular(UnityGIInput data, float occlusion, Unity_GlossyEnvironmentData reflection) { return 0.0; }
float3 UnityGI_IndirectSpecular(UnityGIInput data, float occlusion, float3 normal, Unity_GlossyEnvironmentData reflection) {
    return 0.0;
}
UnityGI UnityGlobalIllumination(UnityGIInput data, float occlusion, float3 normal) {
    return UnityGI_Base(data, occlusion, normal);
}
UnityGI UnityGlobalIllumination(UnityGIInput data, float occlusion, float3 normal, Unity_GlossyEnvironmentData reflection) {
    return UnityGI_Base(data, occlusion, normal);
}
UnityGI UnityGlobalIllumination(UnityGIInput data, float occlusion, float smoothness, float3 normal, bool reflections = true) {
    return UnityGI_Base(data, occlusion, normal);
}

#endif
