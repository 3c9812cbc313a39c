"""Colours worked out by hand from the rendering rules."""

import pytest

from tests.support.staged import color_of, drawn, refused, row, staged


def lit(material, scene="lights: [{direction: [0, 0, 1]}]", state="", rest=""):
    state = f"Lighting: On, Material: {{{material}}}, {state}"
    return color_of(f"target: {{size: 2}}\n{scene}\nobjects: [{{state: {{{state}}}, {rest}}}]")


def test_primary_is_the_pass_s_colour_or_the_mesh_s_or_white():
    assert color_of("objects: [{color: [0, 1, 0], state: {Color: [1, 0, 0]}}]") == (255, 0, 0, 255)
    assert color_of("objects: [{color: [0, 1, 0, 0.2]}]") == (0, 255, 0, 51)
    assert color_of("objects: [{}]") == (255, 255, 255, 255)


def test_lights_and_ambient_count_half_and_missing_terms_are_zero():
    assert lit("Diffuse: [0.8, 0.4, 0, 0.2]") == (102, 51, 0, 51)
    assert lit("Ambient: [1, 1, 0], Emission: [0, 0.2, 0.2]", "ambient: [0.4, 0.4, 0.4]") == (51, 102, 51, 0)


def test_a_light_falls_off_with_its_angle_and_grows_with_its_intensity():
    # N.l = 0.8
    assert lit("Diffuse: [1, 0.5, 0]", "lights: [{direction: [3, 0, 4], intensity: 2}]") == (204, 102, 0, 255)


def test_a_point_light_falls_off_with_distance():
    # Each corner is 1.5 away, with N.l = 1/3. att = 1 / (1 + 25 * 2.25 / 56.25) = 1/2, so 4.8 / 3 / 2 / 2.
    scene = "lights: [{type: point, position: [0, 0, -0.5], range: 7.5, intensity: 4.8}]"
    assert lit("Diffuse: [1, 1, 1]", scene, rest="scale: 2") == (102, 102, 102, 255)
    assert lit("Diffuse: [1, 1, 1]", scene.replace("7.5", "1.4"), rest="scale: 2") == (0, 0, 0, 255)


def test_a_spot_fades_between_a_quarter_and_half_of_its_angle():
    # As above, with each corner at cos = 1/3 off the axis: (1/3 - cos 80) / (cos 40 - cos 80) = 0.2695.
    scene = "lights: [{type: spot, position: [0, 0, -0.5], range: 7.5, intensity: 4.8, angle: 160}]"
    assert lit("Diffuse: [1, 1, 1]", scene, rest="scale: 2")[0] == 27
    assert lit("Diffuse: [1, 1, 1]", scene.replace("160", "140"), rest="scale: 2")[0] == 0


def test_color_material_takes_terms_from_the_vertex_colour():
    tint = "color: [0.8, 0, 0, 0.2]"
    assert lit("Diffuse: [0, 1, 0]", state="ColorMaterial: AmbientAndDiffuse", rest=tint) == (102, 0, 0, 51)
    assert lit("Diffuse: [0, 0.4, 0]", state="ColorMaterial: Emission", rest=tint) == (204, 51, 0, 255)


@pytest.mark.parametrize(("separate", "red"), [("On", 102), ("Off", 0)])
def test_separate_specular_is_added_after_the_texture(separate, red):
    state = f"SeparateSpecular: {separate}, SetTexture: _T"
    assert lit("Specular: [0.8, 0, 0], Shininess: 0", state=state, rest="properties: {_T: black}")[0] == red


def test_lights_past_the_eighth_are_left_out_with_a_warning():
    lights = f"lights: [{'{intensity: 0.1}, ' * 9}]"
    assert lit("Diffuse: [1, 1, 1]", lights)[0] == 102
    (warning,) = staged(f"{lights}\nobjects: [{{state: {{Lighting: On}}}}]").warnings
    assert "first 8 of the 9" in warning.text


@pytest.mark.parametrize(
    ("combines", "red", "alpha"),
    [
        (["texture"], 0.8, 0.4),
        (["one - texture alpha"], 0.6, 0.6),
        (["texture * primary"], 0.4, 0.2),
        (["texture * primary double"], 0.8, 0.4),
        (["texture * constant quad, primary - constant"], 0.64, 0.3),
        (["texture + constant"], 1, 0.6),
        (["texture +- constant"], 0.5, 0.1),
        (["primary lerp (texture) constant"], 0.32, 0.32),
        (["texture * primary + constant"], 0.6, 0.4),
        (["texture * primary +- primary"], 0.4, 0.2),
        (["texture * primary - constant"], 0.2, 0),
        (["texture dot3 texture, constant"], 0.36, 0.2),
        (["texture dot3rgba texture, constant"], 0.36, 0.36),
        (["texture quad", "previous * constant"], 0.64, 0.32),
    ],
)
def test_stages_combine_in_order_with_no_clamp_between(combines, red, alpha):
    stages = [{"texture": "_T", "constantColor": [0.2] * 4, "combine": each} for each in combines]
    color = color_of(f"""
        objects:
          - properties: {{_T: {{pixels: [[[0.8, 0.5, 0.5, 0.4]]]}}}}
            state: {{Color: [0.5, 0.5, 0.5, 0.5], SetTexture: {stages}}}
        """)
    assert (color[0], color[3]) == pytest.approx((red * 255, alpha * 255), abs=0.51)


@pytest.mark.parametrize(
    ("scene", "state", "red"),
    [
        ("{mode: linear, start: 0, end: 2.5}", "", 102),
        ("{mode: exp, density: 1}", "", 57),  # e^-1.5
        ("{mode: exp2, density: 1}", "", 27),  # e^-2.25
        ("{mode: exp, density: 1}", "Fog: {Mode: Off}", 255),
        ("{mode: exp, density: 1}", "Fog: {Density: 2}", 13),  # e^-3
        ("Off", "Fog: {Color: [0, 0, 0]}", 255),
        ("Off", "Fog: {Mode: Linear, Range: [0, 2.5], Color: [0, 0, 0]}", 102),
    ],
)
def test_a_pass_s_fog_is_laid_over_the_scene_s_and_leaves_alpha(scene, state, red):
    # Each corner is 1.5 from the eye.
    color = color_of(f"""
        camera: {{position: [0, 0, -0.5]}}
        fog: {scene.replace("}", ", color: [0, 0, 0, 0]}")}
        objects: [{{scale: 2, state: {{{state}}}}}]
        """)
    assert color == (red, red, red, 255)


@pytest.mark.parametrize(
    ("settings", "other", "reds"),
    [
        ("filter: point", "", [0, 0, 200, 200]),
        ("", "", [50, 50, 150, 150]),
        ("wrap: clamp", "", [0, 50, 150, 200]),
        ("filter: point, scale: [2, 1]", "", [0, 200, 0, 200]),
        ("filter: point, scale: [2, 1], wrap: mirror", "", [0, 200, 200, 0]),
        ("filter: point, offset: [0.25, 0]", "", [0, 200, 200, 0]),
        ("filter: point", "_T_ST: [2, 1, 0.5, 0]", [200, 0, 200, 0]),
        ("filter: point, scale: [8, 1], mipmaps: true", "", [100] * 4),
    ],
)
def test_a_texture_s_settings_reach_the_sampler(settings, other, reds):
    frame = drawn(f"""
        target: {{size: [4, 1]}}
        objects:
          - scale: [4, 1, 1]
            properties: {{_T: {{pixels: [["#000000", "#c80000"]], {settings}}}, {other}}}
            state: {{SetTexture: _T}}
        """)
    assert [pixel[0] for pixel in row(frame)] == reds


def test_the_top_row_of_pixels_is_drawn_on_top():
    frame = drawn("""
        target: {size: 2}
        objects: [{properties: {_T: {pixels: [["#ff0000"], ["#0000ff"]]}}, state: {SetTexture: _T}}]
        """)
    assert frame.color[:, 0, 0].tolist() == [255, 0]


def test_bind_channels_chooses_the_uv_set_of_each_stage():
    (draw,) = staged("""
        objects:
          - properties: {_T: white}
            state: {BindChannels: {texcoord1: texcoord0, texcoord: texcoord1}, SetTexture: [_T, _T]}
        """).draws
    assert [stage.uv_set for stage in draw.shading.stages] == [1, 0]


def test_a_material_term_that_a_shader_never_declares_is_zero_unless_it_looks_misspelt():
    case = """objects: [{shader: 'Shader "A" { Properties { _Color ("", Color) = (1,1,1,1) }
        SubShader { Pass { Lighting On Material { Emission [%s] } } } }'}]"""
    scene = staged(case % "_Glow")
    assert scene.draws[0].shading.lighting.material.emission == (0, 0, 0, 0)
    assert "nothing defines _Glow" in scene.warnings[0].text
    assert "Is _Color meant" in refused(case % "_Colour").text
