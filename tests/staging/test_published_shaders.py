"""The shaders of Unity's manual and some outside cases, drawn unchanged if they lie beside the project."""

import numpy as np
import pytest

from tests.support import needs
from tests.support.projects import Project
from tests.support.staged import color_of, drawn, refused, row

SHADERS = needs.SHARED / "seeds" / "shaders"
FAR, MIDDLE = 2**24 - 1, 2**23
CLEAR = (0, 0, 255, 255)

pytestmark = pytest.mark.skipif(not SHADERS.is_dir(), reason="these files are not part of the project")
each_language = pytest.mark.parametrize("language", ["alpha-es", "alpha-ja"])


def ramp(shader, properties="", more=""):
    """Four columns of (200, 100, 0), with alphas 0, 0.2, 0.5 and 0.8, lit head on by 0.8 and ambient 0.4."""
    pixels = [[[200 / 255, 100 / 255, 0, alpha] for alpha in (0, 0.2, 0.5, 0.8)]]
    texture = f"_MainTex: {{pixels: {pixels}, filter: point}}"
    return drawn(
        f"""
        target: {{size: 4, clear: {{color: [0, 0, 1]}}}}
        ambient: [0.4, 0.4, 0.4]
        lights: [{{intensity: 0.8}}]
        objects:
          - {{shader: {shader}, properties: {{{texture}, {properties}}}, {more}}}
        """,
        SHADERS,
    )


def cube(shader, direction, properties=""):
    """A cube fills the target. Its near side has the depth 0.25, and its far side 0.75."""
    return f"""
        target: {{size: 4, clear: {{color: [0, 0, 1]}}}}
        lights: [{{direction: [0, 0, {direction}], intensity: 0.8}}]
        objects: [{{mesh: cube, shader: cull-depth/{shader}.shader, properties: {{{properties}}}}}]
        """


def depth_of(text):
    (depth,) = np.unique(drawn(text, SHADERS).depth)
    return round(depth / FAR, 6)


@each_language
def test_the_simple_alpha_test_drops_an_alpha_of_exactly_a_half(language):
    frame = ramp(f"{language}/simple-alpha-test.shader")
    assert row(frame) == [CLEAR, CLEAR, CLEAR, (200, 100, 0, 204)]
    assert frame.depth[0].tolist() == [FAR, FAR, FAR, MIDDLE]


@each_language
def test_the_cutoff_is_adjustable_and_light_counts_half(language):
    # 0.4 / 2 + 0.8 / 2 = 0.6
    shader = f"{language}/cutoff-alpha.shader"
    assert row(ramp(shader)) == [CLEAR, CLEAR, CLEAR, (120, 60, 0, 204)]
    assert row(ramp(shader, "_Cutoff: 0.2")) == [CLEAR, CLEAR, (120, 60, 0, 128), (120, 60, 0, 204)]


@each_language
def test_vegetation_blends_only_what_its_first_pass_left(language):
    # The colour is 0.5 * 0.6 of the texel: (60, 30, 0). Alpha blends to a * a + (1 - a).
    frame = ramp(f"{language}/vegetation.shader")
    assert row(frame) == [CLEAR, (12, 6, 204, 214), (30, 15, 128, 191), (60, 30, 0, 204)]
    assert frame.depth[0].tolist() == [FAR, FAR, FAR, MIDDLE]
    # From behind, only the ambient part is left: 0.5 * 0.2.
    assert row(ramp(f"{language}/vegetation.shader", more="rotation: [0, 180, 0]"))[0] == (20, 10, 0, 204)


def test_insides_are_lit_as_their_outsides_are():
    assert color_of(cube("show-insides", 1), SHADERS) == (0, 0, 0, 255)
    assert color_of(cube("show-insides", -1), SHADERS) == (102, 102, 102, 255)
    assert depth_of(cube("show-insides", 1)) == 0.75


def test_back_faces_are_magenta_and_hidden_by_front_ones():
    assert color_of(cube("reveal-backfaces", 1), SHADERS) == (102, 102, 102, 255)
    assert set(row(ramp("cull-depth/reveal-backfaces.shader", more="rotation: [0, 180, 0]"))) == {
        (255, 0, 255, 255)
    }


def test_glass_shows_nothing_by_default_yet_writes_depth():
    assert color_of(cube("simple-glass", 1), SHADERS) == CLEAR
    assert depth_of(cube("simple-glass", 1)) == 0.25


def test_glass_blends_its_far_side_and_then_its_near_side():
    # The far side is unlit: blue 255 * 0.6 = 153, alpha 0.16 + 0.6 = 194. The near side is 0.4 of red.
    text = cube("simple-glass", 1, "_Color: [1, 0, 0, 0.4], _SpecColor: [0, 0, 0]")
    assert color_of(text, SHADERS) == (41, 0, 92, 157)


@pytest.mark.parametrize("name", ["simple-alpha-test", "cutoff-alpha", "vegetation"])
def test_a_shader_that_lost_its_line_breaks_is_told_so(name):
    error = refused(f"objects: [{{shader: alpha-zh-one-line/{name}.shader}}]", SHADERS)
    assert "// comment swallows the rest" in error.text and error.location.path.endswith(f"{name}.shader")


def test_every_outside_case_passes(tmp_path):
    project = Project(tmp_path)
    called = project.harness("run", needs.SHARED / "cases" / "specs", "--report", "reports", "--jobs", 1)
    assert called.status == 0 and set(project.statuses().values()) == {"pass"}
