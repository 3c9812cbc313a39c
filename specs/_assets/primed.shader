// Fades a mesh as one skin: the nearest surface goes into the depth buffer before any colour is blended.
Shader "Gallery/Primed" {
    Properties {
        _Color ("Tint and opacity", Color) = (1, 1, 1, 0.5)
        _MainTex ("Surface", 2D) = "white" {}
    }
    SubShader {
        Tags { "Queue" = "Transparent" }
        Pass { Name "PRIME" ColorMask 0 }
        UsePass "Legacy Shaders/Transparent/Diffuse/FORWARD"
    }
}
