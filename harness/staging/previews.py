"""The standard scene in which a `.shader` or a `.mat` file is drawn."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

from harness.cases.casefile import cases_from_text
from harness.cases.model import Case, FileRef, InlinePixels, TextureValue
from harness.cases.nodes import Scalar
from harness.cases.suite import find_suite
from harness.errors import InputError, Location
from harness.files import absolute, shown
from harness.scene.model import Scene
from harness.staging.scenery import scenery
from harness.staging.scenes import stage_with_stand_ins
from rasterizer.state import Color

PREVIEW_SUFFIXES = (".shader", ".mat")
PREVIEW_SCENE = Path(__file__).with_name("preview.yaml")
MAIN_TEXTURE = "_MainTex"

_CARD_SIZE = 32


def preview(path: Path) -> Scene:
    """A lit sphere and a quad, then any scenery. A shader's main texture is a test card."""
    at = Location(shown(path))
    path = absolute(path)
    if path.suffix.lower() not in PREVIEW_SUFFIXES:
        raise InputError(f"only {' and '.join(PREVIEW_SUFFIXES)} files have a preview", at)
    material = FileRef(path, at) if path.suffix.lower() == ".mat" else None
    shader = None if material else Scalar(f"./{path.name}", at, path.parent)
    bare = _bare_case()
    objects = tuple(replace(each, location=at, shader=shader, material=material) for each in bare.objects)
    case = replace(bare, id=path.stem, location=at, suite=find_suite(path), files=(path,), objects=objects)
    stand_ins = {} if material else dict.fromkeys((MAIN_TEXTURE, "_BaseMap"), TextureValue(card(), at))
    scene = stage_with_stand_ins(case, stand_ins)
    if others := list(scenery(scene.steps)):
        (around,) = cases_from_text(json.dumps({"objects": others}), PREVIEW_SCENE)
        return stage_with_stand_ins(replace(case, objects=(*objects, *around.objects)), stand_ins)
    return scene


@cache
def _bare_case() -> Case:
    return cases_from_text(PREVIEW_SCENE.read_text(encoding="utf-8"), PREVIEW_SCENE)[0]


@cache
def card() -> InlinePixels:
    return InlinePixels(tuple(tuple(_card_texel(x, y) for x in range(_CARD_SIZE)) for y in range(_CARD_SIZE)))


def _card_texel(x: int, y: int) -> Color:
    """Checks that redden with u and turn green with v. They are opaque on top, and fade out to the bottom."""
    shade = 255 if (x // 4 + y // 4) % 2 else 160
    red, green = shade * (x + 16) // 47, shade * (47 - y) // 47
    alpha = min(255, 16 * (_CARD_SIZE - 1 - y))
    return red / 255, green / 255, shade * 3 // 4 / 255, alpha / 255
