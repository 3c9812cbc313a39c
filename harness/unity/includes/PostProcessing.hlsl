// What an effect for the Post Processing package builds on. Its mesh is given in clip space.
#ifndef UNITY_POSTFX_STDLIB
#define UNITY_POSTFX_STDLIB
#include "Core.hlsl"

#define EPSILON 1.0e-4
#define TEXTURE2D_SAMPLER2D(name, state) Texture2D name; SamplerState state
#define TEXTURE3D_SAMPLER3D(name, state) Texture3D name; SamplerState state

// Here _ARGS declares and _PARAM passes, which is the reverse of the render pipelines' use.
#undef TEXTURE2D_ARGS
#undef TEXTURE2D_PARAM
#define TEXTURE2D_ARGS(name, state) Texture2D name, SamplerState state
#define TEXTURE3D_ARGS(name, state) Texture3D name, SamplerState state
#define TEXTURE2D_PARAM(name, state) name, state
#define TEXTURE3D_PARAM(name, state) name, state

struct AttributesDefault { float3 vertex : POSITION; };
struct VaryingsDefault { float4 vertex : SV_POSITION; float2 texcoord : TEXCOORD0; float2 texcoordStereo : TEXCOORD1; };

float2 TransformTriangleVertexToUV(float2 corner) { return 0.5 * corner + 0.5; }
float2 TransformStereoScreenSpaceTex(float2 uv, float w) { return uv; }
float LinearEyeDepth(float stored) { return LinearEyeDepth(stored, _ZBufferParams); }
float Linear01Depth(float stored) { return IsPerspectiveProjection() ? Linear01Depth(stored, _ZBufferParams) : stored; }

VaryingsDefault VertDefault(AttributesDefault corner) {
    float2 uv = TransformTriangleVertexToUV(corner.vertex.xy);
    VaryingsDefault placed = { float4(corner.vertex.xy, 0.0, 1.0), uv, uv };
    return placed;
}

#endif
