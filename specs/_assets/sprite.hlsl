// Pixel shaders for a 2D sprite, in the manner of a Direct3D 11 engine such as DxLib.
Texture2D picture : register(t0);
SamplerState picture_sampler : register(s0);

cbuffer Sprite : register(b0)
{
    float4 tint;
    float cells;  // How many dither cells lie along each side of the sprite.
    float level;  // How many of each 16 pixels the ordered dither drops.
};

struct Pixel
{
    float4 position : SV_POSITION;
    float4 diffuse : COLOR0;  // The engine's blend parameter arrives as this alpha.
    float2 uv : TEXCOORD0;
};

float4 texel(Pixel pixel) { return picture.Sample(picture_sampler, pixel.uv); }

float4 plain(Pixel pixel) : SV_TARGET { return texel(pixel); }
float4 tinted(Pixel pixel) : SV_TARGET { return texel(pixel) * tint; }
float4 with_diffuse(Pixel pixel) : SV_TARGET { return texel(pixel) * pixel.diffuse; }

float4 trimmed(Pixel pixel) : SV_TARGET
{
    float4 color = texel(pixel);
    if (color.a < 0.01) discard;
    return color;
}

float4 checker(Pixel pixel) : SV_TARGET
{
    float2 cell = floor(pixel.uv * cells);
    if (fmod(cell.x + cell.y, 2) < 1) discard;
    return trimmed(pixel);
}

static const int thresholds[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};

float4 ordered(Pixel pixel, int2 cell)
{
    if (thresholds[cell.y % 4][cell.x % 4] < (int)level) discard;
    return trimmed(pixel);
}

float4 bayer_floor(Pixel pixel) : SV_TARGET { return ordered(pixel, floor(pixel.uv * cells)); }
float4 bayer_round(Pixel pixel) : SV_TARGET { return ordered(pixel, round(pixel.uv * cells)); }
