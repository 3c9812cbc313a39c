"""The standard scene in which a `.shader` or a `.mat` file is drawn."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from harness.cases.model import Camera, Case, CaseObject, FileRef, InlinePixels, TextureValue
from harness.cases.nodes import Scalar
from harness.cases.suite import absolute, find_suite
from harness.errors import InputError, Location
from harness.files import shown
from harness.scene.matrices import normalize
from harness.scene.model import Scene, Target
from harness.scene.shading import Light, LightKind
from harness.staging.scenes import stage_with_stand_ins
from rasterizer.state import Color
from rasterizer.texture import Filter

PREVIEW_SUFFIXES = (".shader", ".mat")

_TARGET = Target(256, 128, clear_color=(0.2, 0.3, 0.45, 1.0))
_CAMERA = Camera(position=(0.0, 0.0, -3.0), near=0.3, far=100.0, ortho=None, fov=24.0)
_AMBIENT = (0.25, 0.25, 0.25)
_LIGHTS = (
    Light(direction=normalize((0.5, -0.6, 1.0))),
    Light(LightKind.POINT, color=(0.5, 0.4, 0.3), position=(1.0, -1.0, -1.5), range=8.0),
)
_TIME = 1.0
_CARD_SIZE = 32


def preview(path: Path) -> Scene:
    """A lit sphere and a quad. A shader's `_MainTex` is a test card; a material keeps its own."""
    at = Location(shown(path))
    path = absolute(path)
    if path.suffix.lower() not in PREVIEW_SUFFIXES:
        raise InputError(f"only {' and '.join(PREVIEW_SUFFIXES)} files have a preview", at)
    if path.suffix.lower() == ".mat":
        quad = CaseObject(at, "quad", material=FileRef(path, at))
    else:
        quad = CaseObject(at, "quad", shader=Scalar(path.name, at, path.parent))
    case = Case(
        id=path.stem,
        location=at,
        suite=find_suite(path),
        files=(path,),
        target=_TARGET,
        camera=_CAMERA,
        ambient=_AMBIENT,
        lights=_LIGHTS,
        time=_TIME,
        objects=(
            replace(quad, name="sphere", mesh="sphere", position=(-0.6, 0.0, 0.0)),
            replace(quad, position=(0.6, 0.0, 0.0)),
        ),
    )
    card = {} if quad.material else {"_MainTex": TextureValue(_test_card(), at, filter=Filter.BILINEAR)}
    return stage_with_stand_ins(case, card)


@cache
def _test_card() -> InlinePixels:
    return InlinePixels(tuple(tuple(_card_texel(x, y) for x in range(_CARD_SIZE)) for y in range(_CARD_SIZE)))


def _card_texel(x: int, y: int) -> Color:
    """Checks that redden with u and turn green with v. They are opaque on top, and fade out to the bottom."""
    shade = 255 if (x // 4 + y // 4) % 2 else 160
    red, green = shade * (x + 16) // 47, shade * (47 - y) // 47
    alpha = min(255, 16 * (_CARD_SIZE - 1 - y))
    return red / 255, green / 255, shade * 3 // 4 / 255, alpha / 255
