"""Which passes of a shader are drawn."""

import pytest

from harness.errors import UnsupportedError
from tests.support.staged import refused, staged
from tests.support.unity_assets import UnityProject

CASE = "lights: [{type: point}, {}, {}]\nobjects: [{shader: Assets/Main.shader, %s}]"
OVERLAY = 'Tags { "Queue" = "Overlay" }'
PRECOMPILED = 'Pass { Program "vp" {} }'


def marked(mark, more=""):
    return f"Pass {{ {more} Stencil {{ Ref {mark} }} }}"


def moded(mark, mode):
    return marked(mark, f'Tags {{ "LightMode" = "{mode}" }}')


@pytest.fixture
def shaders(tmp_path):
    def write(**bodies):
        for name, body in bodies.items():
            UnityProject(tmp_path).add(f"{name}.shader", f'Shader "My/{name}" {{ {body} }}')
        return tmp_path

    return write


def marks(folder, more=""):
    return [draw.state.stencil.reference for draw in staged(CASE % more, folder).draws]


def test_light_modes_are_drawn_once_or_for_each_further_light_or_never(shaders):
    modes = "Always Vertex FORWARDBASE ForwardAdd ShadowCaster ShadowCollector Meta Deferred PrePassBase "
    modes += "PrePassFinal VertexLM VertexLMRGBM MotionVectors"
    body = marked(0) + "".join(moded(mark, mode) for mark, mode in enumerate(modes.split(), 1))
    assert marks(shaders(Main=f"SubShader {{ {body} }}")) == [0, 1, 2, 3, 4, 4]


def test_the_first_subshader_that_has_a_pass_to_draw_is_used(shaders):
    body = "".join(f"SubShader {{ {each} }}" for each in ("", moded(1, "Deferred"), marked(2), marked(3)))
    assert marks(shaders(Main=body + 'Fallback "Not/There"')) == [2]


def test_a_fallback_draws_with_its_own_queue_and_the_first_shader_s_defaults(shaders):
    folder = shaders(
        Main='Properties { _R ("", Int) = 7 } Fallback "My/Other"',
        Other=f'Properties {{ _R ("", Int) = 1 }} SubShader {{ {OVERLAY} {marked("[_R]")} }}',
    )
    assert marks(folder) == [7]
    assert staged(CASE % "", folder).draws[0].provenance.queue == 4000


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (f"SubShader {{ {PRECOMPILED} }} SubShader {{ Pass {{}} }}", "precompiled"),
        (f"SubShader {{ {moded(1, 'Deferred')} }}", "LightMode Deferred"),
        ('Fallback "Nature/SpeedTree"', "Nature/SpeedTree"),
    ],
)
def test_what_only_we_cannot_draw_is_unsupported_and_never_falls_back(shaders, body, words):
    assert words in refused(CASE % "", shaders(Main=body), UnsupportedError).text


def test_use_pass_inserts_every_pass_of_the_name_with_the_lender_s_state(shaders):
    named = marked(2, 'Name "Base"') + marked(3) + marked(4, 'Name "BASE"')
    folder = shaders(
        Main=f'SubShader {{ Cull Off {marked(1)} UsePass "My/Other/BASE" }}',
        Other=f"SubShader {{ Cull Front {named} }}",
    )
    assert marks(folder) == [1, 2, 4]
    assert [draw.state.cull for draw in staged(CASE % "", folder).draws] == [0, 1, 1]


@pytest.mark.parametrize(("chosen", "mark"), [("0", 1), ("1", 2), ("depth", 2)])
def test_one_pass_is_drawn_by_index_or_name_whatever_its_light_mode(shaders, chosen, mark):
    second = marked(2, 'Name "Depth" Tags { "LightMode" = "ShadowCaster" }')
    assert marks(shaders(Main=f"SubShader {{ {marked(1)} {second} }}"), f"pass: {chosen}") == [mark]


@pytest.mark.parametrize(
    ("main", "other", "more", "words"),
    [
        ("", "", "", "no pass to draw"),
        ("SubShader { Pass {} }", "", "pass: 1", "from 0 to 0"),
        ('Fallback "My/Nothing"', "", "", 'no shader is named "My/Nothing"'),
        ('Fallback "My/Other"', 'Fallback "My/Main"', "", "cycle: My/Main > My/Other > My/Main"),
        ('SubShader { UsePass "My/Other/BAS" }', 'SubShader { Pass { Name "Base" } }', "", "mean 'Base'?"),
        ('SubShader { UsePass "My/Other/A" }', 'SubShader { UsePass "My/Main/A" }', "", "cycle"),
        ("SubShader { " + "Pass {} " * 1025 + "}", "", "", "1024 passes"),
    ],
    ids=lambda text: text[:24],
)
def test_a_shader_that_gives_no_passes_says_why(shaders, main, other, more, words):
    assert words in refused(CASE % more, shaders(Main=main, Other=other)).text


def test_passes_that_double_at_each_loan_are_refused(shaders):
    loans = {f"L{n}": "SubShader { %s }" % (f'UsePass "My/L{n + 1}/A" ' * 2) for n in range(30)}
    folder = shaders(Main='Fallback "My/L0"', L30='SubShader { Pass { Name "A" } }', **loans)
    assert "1024 passes" in refused(CASE % "", folder).text


def test_a_shader_is_named_by_file_by_project_name_or_written_in_place(shaders):
    folder = shaders(Main=f"SubShader {{ {marked(5)} }}")
    for shader in ("assets\\MAIN.shader", "My/Main", f"'Shader \"A\" {{ SubShader {{ {marked(5)} }} }}'"):
        assert staged(f"objects: [{{shader: {shader}}}]", folder).draws[0].state.stencil.reference == 5


def test_a_fault_in_a_shader_written_in_place_has_the_case_file_s_line():
    error = refused(
        'objects:\n  - shader: |\n      Shader "A" {\n        SubShader { Pass { Cul Off } }\n      }'
    )
    assert (error.location.path, error.location.line) == ("case.yaml", 4)


def test_a_copy_that_kept_its_name_borrows_from_the_original(shaders):
    folder = shaders(Main='SubShader { UsePass "My/Main/A" }')
    lent = marked(6, 'Name "A"')
    UnityProject(folder).add("Old/Main.shader", f'Shader "My/Main" {{ SubShader {{ {lent} }} }}')
    assert marks(folder) == [6]
