// Solid leaves first, with depth. Then their soft rims, blended, wherever nothing solid is as near.
Shader "Gallery/Foliage" {
    Properties {
        _MainTex ("Leaves", 2D) = "white" {}
        _Cutoff ("Solid above", Range(0, 1)) = 0.7
    }
    SubShader {
        Tags { "Queue" = "AlphaTest" }
        Cull Off
        Lighting On
        Material { Diffuse (1, 1, 1, 1) Ambient (1, 1, 1, 1) }
        Pass {
            Name "SOLID"
            ColorMask RGB
            AlphaTest Greater [_Cutoff]
            SetTexture [_MainTex] { combine primary * texture double, texture }
        }
        Pass {
            Name "RIM"
            Blend SrcAlpha OneMinusSrcAlpha, Zero One
            AlphaTest LEqual [_Cutoff]
            ZTest Less
            ZWrite Off
            SetTexture [_MainTex] { combine primary * texture double, texture }
        }
    }
}
