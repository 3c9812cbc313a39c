// What the built-in unlit, particle and canvas shaders share.
#include "UnityCG.cginc"
#include "UnityUI.cginc"

sampler2D _MainTex;
float4 _MainTex_ST, _Color, _TintColor, _TextureSampleAdd, _ClipRect;
float _Cutoff;

struct harness_UnlitPoint {
    float4 position : SV_POSITION;
    float4 tint : COLOR;
    float2 uv : TEXCOORD0;
    float2 onCanvas : TEXCOORD1;
    float clipZ : TEXCOORD2;
};

harness_UnlitPoint harness_PlaceUnlit(appdata_full v) {
    float4 position = UnityObjectToClipPos(v.vertex);
    harness_UnlitPoint at = { position, v.color, TRANSFORM_TEX(v.texcoord, _MainTex), v.vertex.xy, position.z };
    return at;
}
