from dataclasses import replace

import pytest

from harness.backends.reference import render
from harness.staging import preview
from tests.support.case_files import write

SHOWN = ["sphere", "quad"]


def previewed(folder, passes):
    write(folder, {"a.shader": f'Shader "A" {{ SubShader {{ {passes} }} }}'})
    return preview(folder / "a.shader")


@pytest.mark.parametrize(
    ("passes", "added"),
    [
        ("Pass {}", []),
        ("Pass { Stencil { Ref 0 Comp Equal } }", []),
        ("GrabPass {} Pass { SetTexture [_GrabTexture] { Combine texture } }", ["backdrop"]),
        ("Pass { ZTest Greater }", ["occluder"]),
        ("Pass { ZTest Equal }", ["depth of the sphere", "depth of the quad"]),
        ("Pass { Stencil { Ref 3 Comp Equal } }", ["stencil mask"]),
        ("Pass { Stencil { Ref 3 Comp Less } }", ["stencil mask"]),
        ("Pass { ColorMask 0 }", ["what is masked"]),
        ("Pass { ColorMask 0 ZWrite Off Stencil { Ref 2 Pass Replace } }", ["what is masked"]),
    ],
)
def test_a_preview_adds_just_what_the_shader_needs_to_show(tmp_path, passes, added):
    scene = previewed(tmp_path, passes)
    scenery = tuple(step for step in scene.steps if step.provenance.object_name not in SHOWN)
    assert [step.provenance.object_name for step in scenery] == added
    assert (render(scene).color != render(replace(scene, steps=scenery)).color).any()
