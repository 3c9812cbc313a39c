import json

import pytest

from harness import load, render
from tests.support.case_files import write
from tests.support.projects import harness
from tests.support.reports import LEAF_CASE, LEAF_SHADER, quad

HALF, THREE_QUARTERS, FAR = 2**23, 12582911, 2**24 - 1

LAYERS = """
    target: {size: [8, 8], clear: {stencil: 5}}
    objects:
      - {name: wall, state: {Color: [1, 0, 0, 1]}}
      - name: ghost
        position: [0, 0, 0.5]
        state: {Color: [0, 0, 1, 0.25]}
        passes:
          - Cull: Front
          - AlphaTest: Greater 0.25
          - Stencil: {Ref: 6, ReadMask: 3, Comp: Equal, Fail: IncrSat}
          - ZTest: Less
          - {ZTest: Greater, Blend: SrcAlpha OneMinusSrcAlpha, ColorMask: RGB}
          - Program: {fragment: main, source: "float4 main() : SV_Target { clip(-1); return 1; }"}
"""

# Pixel x has u = (x + 0.5) / 4, so the left two columns are clipped.
DITHER = """
    target: {size: [4, 4]}
    objects:
      - state:
          Program:
            fragment: main
            source: |
              float4 main(float2 uv : TEXCOORD0) : SV_Target {
                  clip(uv.x - 0.5);
                  return float4(uv, 0, 1);
              }
"""


@pytest.fixture
def explain(tmp_path):
    files = {
        "layers.yaml": LAYERS,
        "leaf.yaml": LEAF_CASE,
        "leaf.shader": LEAF_SHADER,
        "many.yaml": quad("Cull: $cull", extra="matrix: {cull: [Back, Front]}"),
        "dither.yaml": DITHER,
        "cube.yaml": "objects: [{mesh: cube, scale: 0.5}]",
        "bad.yaml": "objcts: []",
    }
    write(tmp_path, files)
    return lambda *arguments: harness(tmp_path, "explain", *arguments)


def test_each_fragment_names_the_test_that_stopped_it_with_both_operands(explain):
    fragments = json.loads(explain("layers.yaml", "1", "2", "--json").stdout)["fragments"]
    assert [(each["object"], each["pass"], each["fate"]) for each in fragments] == [
        ("wall", 1, "written"),
        ("ghost", 1, "culled"),
        ("ghost", 2, "alpha_failed"),
        ("ghost", 3, "stencil_failed"),
        ("ghost", 4, "depth_failed"),
        ("ghost", 5, "written"),
        ("ghost", 6, "discarded"),
    ]
    last_tests = [each["tests"][-1] for each in fragments]
    assert [[test[key] for key in ("name", "left", "compare", "right", "passed")] for test in last_tests] == [
        ["depth", HALF, "LEqual", FAR, True],
        ["cull", None, None, None, False],
        ["alpha", 0.25, "Greater", 0.25, False],
        ["stencil", 2, "Equal", 1, False],
        ["depth", THREE_QUARTERS, "Less", HALF, False],
        ["depth", THREE_QUARTERS, "Greater", HALF, True],
        ["discard", None, None, None, False],
    ]


def test_the_history_leads_from_the_clear_values_to_what_is_drawn(explain, tmp_path):
    found = json.loads(explain("layers.yaml", "1", "2", "--json").stdout)
    assert found["clear"] == {"color": [0, 0, 0, 255], "depth": FAR, "stencil": 5}
    assert found["fragments"][5]["before"] == {"color": [255, 0, 0, 255], "depth": HALF, "stencil": 6}
    assert found["result"] == {"color": [191, 0, 64, 255], "depth": THREE_QUARTERS, "stencil": 6}
    assert found["result"]["color"] == render(load(tmp_path / "layers.yaml")[0]).color[2, 1].tolist()


def test_the_text_names_the_line_of_the_test_that_failed(explain):
    text = explain("leaf.yaml", "3", "1").stdout
    assert "front face: stopped by the alpha test" in text
    assert "FAILS: 0.25 GEqual 0.5  (leaf.shader:10)" in text
    assert "FAILS: a front face under Cull Front" in text
    assert text.endswith("ends as colour (16, 32, 48, 255), depth 1, stencil 0\n")


def test_a_discarded_fragment_points_at_the_clip_and_a_kept_one_has_its_colour(explain):
    assert "FAILS: clip() or discard  (dither.yaml:8)" in explain("dither.yaml", "1", "0").stdout
    (kept,) = json.loads(explain("dither.yaml", "2", "0", "--json").stdout)["fragments"]
    assert kept["shaded"] == [0.625, 0.875, 0, 1]
    assert kept["after"] == {"color": [159, 223, 0, 255], "depth": HALF, "stencil": 0}


def test_the_far_side_of_a_solid_is_listed_as_culled(explain):
    fragments = json.loads(explain("cube.yaml", "20", "30", "--json").stdout)["fragments"]
    assert sorted((each["facing"], each["fate"]) for each in fragments) == [
        ("back", "culled"),
        ("front", "written"),
    ]


def test_a_shader_is_explained_in_the_preview_scene(explain):
    assert "No triangle covers this pixel." in explain("leaf.shader", "0", "0").stdout


def test_one_of_many_cases_is_chosen_with_k(explain):
    refused = explain("many.yaml", "0", "0")
    assert refused.exit_code == 2
    assert "many/cull=Back\n  many/cull=Front" in refused.stderr
    assert "culled" in explain(".", "0", "0", "-k", "many/cull=Front").stdout


def test_a_whole_id_chooses_its_case_even_if_another_id_holds_it(explain, tmp_path):
    write(tmp_path, {"ref.yaml": quad("AlphaTest: Less $r", extra="matrix: {r: [0.5, 0.55]}")})
    assert "FAILS: 1 Less 0.5 " in explain("ref.yaml", "0", "0", "-k", "ref/r=0.5").stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["layers.yaml", "8", "0"], "outside the 8 x 8 target"),
        (["layers.yaml", "0", "-1"], "outside the 8 x 8 target"),
        (["layers.yaml", "0", "0", "-k", "nothing"], "matches no case"),
        (["layers.yaml", "1.5", "0"], "not a valid integer"),
        (["layers.yaml", "1"], "Missing argument"),
        (["bad.yaml", "0", "0"], "bad.yaml:1"),
        (["gone.yaml", "0", "0"], "gone.yaml"),
    ],
)
def test_a_wrong_call_exits_with_2_and_says_why(explain, arguments, words):
    result = explain(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr
