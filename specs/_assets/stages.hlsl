// One value, handed from the vertices to the fragments in each of the three ways.
#include "UnityCG.cginc"

struct Varyings
{
    float4 position : SV_Position;
    float in_space : TEXCOORD0;
    noperspective float on_screen : TEXCOORD1;
    nointerpolation float first_vertex : TEXCOORD2;
};

Varyings place(float4 vertex : POSITION)
{
    Varyings o;
    o.position = UnityObjectToClipPos(vertex);
    o.in_space = o.first_vertex = 0.4 + 0.2 * vertex.x;
    o.on_screen = 0.6 + 0.4 * vertex.x / vertex.z;
    return o;
}

float4 in_space(Varyings i) : SV_Target { return float4(i.in_space, 0.4, 0, 1); }
float4 on_screen(Varyings i) : SV_Target { return float4(i.on_screen, 0.4, 0, 1); }
float4 first_vertex(Varyings i) : SV_Target { return float4(i.first_vertex, 0.4, 0, 1); }
float4 distance_to_eye(Varyings i) : SV_Target { return float4(i.position.w / 3, 0.4, 0, 1); }
float4 facing(Varyings i, float side : VFACE) : SV_Target { return float4(side < 0, side > 0, 0, 1); }

float4 nearer(Varyings i, out float depth : SV_Depth) : SV_Target
{
    depth = i.in_space - 0.3;
    return float4(i.in_space, 1, 0, 1);
}

float4 farther(Varyings i, out float depth : SV_Depth) : SV_Target
{
    depth = i.in_space + 0.55;
    return float4(i.in_space, 1, 1, 1);
}
