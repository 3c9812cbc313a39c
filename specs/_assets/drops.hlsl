// Ways to drop the fragments whose texture is faint. Each draws a colour of its own.
sampler2D _MainTex;
float _Cutoff;

float4 by_clip(float2 uv : TEXCOORD0) : SV_Target
{
    clip(float2(1, tex2D(_MainTex, uv).a - 0.3));
    return float4(1, 0.8, 0, 1);
}

float4 by_discard(float2 uv : TEXCOORD0) : SV_Target
{
    if (tex2D(_MainTex, uv).a < 0.8) discard;
    return float4(1, 0.2, 0.2, 1);
}

float4 in_a_loop(float2 uv : TEXCOORD0) : SV_Target
{
    float steps = 0;
    for (float left = tex2D(_MainTex, uv).a; left < 1.4; left += 0.25)
    {
        if (++steps > 3) discard;
    }
    return float4(0.8, 0.2, 0.4 * steps, 1);
}

float4 at_cutoff(float2 uv : TEXCOORD0) : SV_Target
{
    float4 texel = tex2D(_MainTex, uv);
    clip(texel.a - _Cutoff);
    return texel;
}
