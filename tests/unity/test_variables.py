import math

import pytest

from tests.support.shading import LAMP, SLANTED, evaluate, near

# A quarter turn about y takes +x to -z and +z to +x. The camera looks along +z, with a focal length of 1.
PLACED = {"position": [1, 2, 3], "rotation": [0, 90, 0], "scale": [2, 1, 1]}
CAMERA = {"position": [0, 0, -5], "look_at": [0, 0, 0], "fov": 90, "near": 1, "far": 11}
X_TIP = "float4(1, 0, 0, 1)"
# It lies at (1, 2, 1) in the world, so 6 before the camera. Clip z is 1.2 * 6 - 2.2; the aspect is 4.
IN_WORLD, IN_VIEW, IN_CLIP = (1, 2, 1, 1), (1, 2, -6, 1), (0.25, 2, 5, 6)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (f"mul(unity_ObjectToWorld, {X_TIP})", IN_WORLD),
        (f"mul(_Object2World, {X_TIP})", IN_WORLD),
        (f"mul(unity_WorldToObject, float4{IN_WORLD})", (1, 0, 0, 1)),
        (f"mul(_World2Object, float4{IN_WORLD})", (1, 0, 0, 1)),
        (f"mul(UNITY_MATRIX_MV, {X_TIP})", IN_VIEW),
        (f"mul({X_TIP}, UNITY_MATRIX_T_MV)", IN_VIEW),
        (f"mul(UNITY_MATRIX_V, float4{IN_WORLD})", IN_VIEW),
        (f"mul(UNITY_MATRIX_I_V, float4{IN_VIEW})", IN_WORLD),
        (f"mul(UNITY_MATRIX_P, float4{IN_VIEW})", IN_CLIP),
        (f"mul(unity_CameraInvProjection, float4{IN_CLIP})", IN_VIEW),
        (f"mul(unity_WorldToCamera, float4{IN_WORLD})", (1, 2, 6, 1)),
        ("mul(unity_CameraToWorld, float4(1, 2, 6, 1))", IN_WORLD),
        (f"UnityWorldToClipPos(float3{IN_WORLD[:3]})", IN_CLIP),
        (f"UnityObjectToClipPos({X_TIP})", IN_CLIP),
        (f"ComputeScreenPos(float4{IN_CLIP})", (3.125, 4, 5, 6)),
        ("mul(UNITY_MATRIX_IT_MV, float4(1, 0, 0, 0)).xyzz", (0, 0, 0.5, 0.5)),
        ("UnityObjectToWorldNormal(float3(8, 3, 0)).xyzz", (0, 0.6, -0.8, -0.8)),
        ("UnityObjectToWorldDir(float3(2, 3, 0)).xyzz", (0, 0.6, -0.8, -0.8)),
        (f"WorldSpaceViewDir({X_TIP}).xyzz", (-1, -2, -6, -6)),
        (f"ObjSpaceViewDir({X_TIP}).xyzz", (3, -2, -1, -1)),
        ("_WorldSpaceCameraPos.xyzz", (0, 0, -5, -5)),
        ("_ProjectionParams", (1, 1, 11, 1 / 11)),
        ("_ScreenParams", (4, 1, 1.25, 2)),
        ("_ZBufferParams", (-10, 11, -10 / 11, 1)),
        ("float4(LinearEyeDepth(11 / 12.0), Linear01Depth(11 / 12.0), 0, 0)", (6, 6 / 11, 0, 0)),
        ("unity_CameraWorldClipPlanes[4]", (0, 0, 1, 4)),
        ("_Time", (0.1, 2, 4, 6)),
        ("_SinTime", tuple(math.sin(t) for t in (0.25, 0.5, 1, 2))),
        ("_CosTime", tuple(math.cos(t) for t in (0.25, 0.5, 1, 2))),
    ],
)
def test_spaces_camera_and_time(expression, expected):
    assert evaluate(expression, placed=PLACED, camera=CAMERA, time=2) == near(*expected)


def test_an_orthographic_camera_says_so():
    assert evaluate("unity_OrthoParams") == near(2, 0.5, 0, 1)
    assert evaluate("unity_OrthoParams", camera=CAMERA)[3] == 0


def test_a_mirrored_object_flips_its_bitangents():
    assert evaluate("unity_WorldTransformParams", placed={"scale": [-1, 1, 1]})[3] == -1
    assert evaluate("unity_WorldTransformParams")[3] == 1


def test_a_global_stands_in_for_an_engine_value():
    assert evaluate("_Time", globals={"_Time": [1, 2, 3, 4]}) == [1, 2, 3, 4]


LIGHTS = [{**LAMP, "color": [0.5, 0.25, 1]}, {**SLANTED, "color": [1, 0.5, 0], "intensity": 2}]
HEAD = """#pragma multi_compile_fwdadd
#include "Lighting.cginc"
#include "AutoLight.cginc"
"""


@pytest.mark.parametrize(
    ("mode", "expression", "expected"),
    [
        ("ForwardBase", "_LightColor0.rgbb", (2, 1, 0, 0)),
        ("ForwardBase", "_WorldSpaceLightPos0", (-0.6, 0, -0.8, 0)),
        ("ForwardBase", "UNITY_LIGHTMODEL_AMBIENT.rgbb", (0.2, 0.4, 0.6, 0.6)),
        ("ForwardBase", "ShadeSH9(float4(0, 1, 0, 1)).rgbb", (0.2, 0.4, 0.6, 0.6)),
        ("ForwardBase", "unity_LightColor[0].rgbb", (0, 0, 0, 0)),
        ("ForwardAdd", "_LightColor0.rgbb", (0.5, 0.25, 1, 1)),
        ("ForwardAdd", "_WorldSpaceLightPos0", (0, 0, -2, 1)),
        ("ForwardAdd", "UnityWorldSpaceLightDir(float3(1, 0, 0)).xyzz", (-1, 0, -2, -2)),
        ("ForwardAdd", "length(mul(unity_WorldToLight, float4(3, 0, 2, 1)).xyz)", (0.5,) * 4),
        ("Vertex", "unity_LightPosition[0]", (0, 0, 1, 1)),
        ("Vertex", "unity_LightAtten[0]", (-1, 1, 0.25, 100)),
        # Ambient, then half of the lamp, then 0.8 of the sun.
        ("Vertex", "ShadeVertexLights(float4(0, 0, 0, 1), float3(0, 0, -1)).rgbb", (2.05, 1.325, 1.1, 1.1)),
    ],
)
def test_programs_see_lights_and_ambient_at_full_strength(mode, expression, expected):
    tags = f'Tags {{ "LightMode" = "{mode}" }}'
    assert evaluate(expression, HEAD, commands=tags, lights=LIGHTS, ambient=[0.2, 0.4, 0.6]) == near(
        *expected
    )


def spot_reach(x):
    """Of a spot of 90 degrees and range 10, at a point 2 along its axis and `x` off it."""
    squared, outer, inner = 4 + x * x, math.cos(math.pi / 4), math.cos(math.pi / 8)
    return min(max((2 / math.sqrt(squared) - outer) / (inner - outer), 0), 1) / (1 + squared / 4)


SPOT = {**LAMP, "type": "spot", "direction": [0, 0, 1], "angle": 90}
WAYS_TO_ATTENUATE = """
struct Lit { LIGHTING_COORDS(0, 1) };
float4 ways(float3 position) {
    appdata_base v = (appdata_base)0;
    v.vertex = float4(position, 1);
    Lit lit;
    TRANSFER_VERTEX_TO_FRAGMENT(lit)
    UNITY_LIGHT_ATTENUATION(direct, lit, position)
    float squared = dot(lit._LightCoord.xyz, lit._LightCoord.xyz);
#ifdef SPOT
    float looked_up = UnitySpotCookie(lit._LightCoord) * UnitySpotAttenuate(lit._LightCoord.xyz);
#else
    float looked_up = tex2D(_LightTexture0, squared.xx).UNITY_ATTEN_CHANNEL;
#endif
    return float4(direct, LIGHT_ATTENUATION(lit), looked_up, 0);
}"""


@pytest.mark.parametrize(
    ("light", "x", "expected"),
    [
        (LAMP, 0, 0.5),
        (LAMP, 4, 1 / 6),
        (LAMP, 10, 0),
        (SPOT, 0, 0.5),
        (SPOT, 1.5, spot_reach(1.5)),
        (SPOT, 3, 0),
    ],
)
def test_every_way_to_read_a_lights_attenuation_agrees(light, x, expected):
    tags = 'Tags { "LightMode" = "ForwardAdd" }'
    direct, by_coordinates, looked_up, _ = evaluate(
        f"ways(float3({x}, 0, 0))", HEAD + WAYS_TO_ATTENUATE, commands=tags, lights=[light]
    )
    assert [direct, by_coordinates] == near(expected, expected)
    assert looked_up == pytest.approx(expected, abs=1e-3)
