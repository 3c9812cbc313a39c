"""Suspects that spoil a finished picture on its way out of the renderer. Trying one costs no render."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.judging.diagnosis.suspect import COMMON, LIKELY, UNUSUAL
from harness.scene.model import Buffer
from rasterizer.state import DEPTH_MAX

Pixels = NDArray[Any]


@dataclass(frozen=True, slots=True)
class PictureSuspect:
    cause: str
    rarity: float
    spoil: Callable[[Pixels], Pixels]
    buffers: tuple[Buffer, ...] = ("color",)
    """Those that it can spoil."""
    text: str = ""


_LEVELS = np.arange(256) / 255
_ENCODED = np.where(_LEVELS <= 0.0031308, _LEVELS * 12.92, 1.055 * _LEVELS ** (1 / 2.4) - 0.055)
_DECODED = np.where(_LEVELS <= 0.04045, _LEVELS / 12.92, ((_LEVELS + 0.055) / 1.055) ** 2.4)
_ANY: tuple[Buffer, ...] = ("color", "depth", "stencil")


def _with_rgb(color: Pixels, rgb: Pixels) -> Pixels:
    return np.dstack((np.clip(rgb + 0.5, 0, 255).astype(np.uint8), color[..., 3]))


def _curved(curve: Pixels, color: Pixels) -> Pixels:
    return _with_rgb(color, 255 * curve[color[..., :3]])


def _opaque(color: Pixels) -> Pixels:
    return np.dstack((color[..., :3], np.full_like(color[..., 3], 255)))


def _premultiplied(color: Pixels) -> Pixels:
    return _with_rgb(color, color[..., :3] * (color[..., 3:] / 255))


def _unpremultiplied(color: Pixels) -> Pixels:
    return _with_rgb(color, color[..., :3] * (255 / np.maximum(color[..., 3:], 1)))


def _in_order(order: str, color: Pixels) -> Pixels:
    return color[..., ["RGBA".index(letter) for letter in order]]


def _transposed(pixels: Pixels) -> Pixels:
    return pixels.swapaxes(0, 1) if pixels.shape[0] == pixels.shape[1] else pixels


def _shifts() -> Iterator[PictureSuspect]:
    cause = "the image is shifted by one pixel"
    for right, down in product((0, 1, -1), repeat=2):
        if right or down:
            spoil = partial(np.roll, shift=(down, right), axis=(0, 1))
            yield PictureSuspect(cause, UNUSUAL + 0.8, spoil, _ANY, f"{cause}, by [{right}, {down}]")


PICTURE_SUSPECTS = (
    PictureSuspect("the image is upside down", COMMON + 0.4, lambda pixels: pixels[::-1], _ANY),
    PictureSuspect("the image is mirrored left to right", LIKELY + 0.4, lambda pixels: pixels[:, ::-1], _ANY),
    PictureSuspect("the image is turned by 180 degrees", UNUSUAL, lambda pixels: pixels[::-1, ::-1], _ANY),
    PictureSuspect("the image has x and y swapped", UNUSUAL + 0.5, _transposed, _ANY),
    *_shifts(),
    PictureSuspect("colour is sRGB-encoded", COMMON, partial(_curved, _ENCODED)),
    PictureSuspect("colour is sRGB-decoded", COMMON, partial(_curved, _DECODED)),
    PictureSuspect(
        "colour is gamma-encoded, much as sRGB is", LIKELY, partial(_curved, _LEVELS ** (1 / 2.2))
    ),
    PictureSuspect("colour is gamma-decoded, much as sRGB is", LIKELY, partial(_curved, _LEVELS**2.2)),
    PictureSuspect("the red and blue channels are swapped (BGRA)", LIKELY, partial(_in_order, "BGRA")),
    PictureSuspect("the channels are swapped into the order ARGB", UNUSUAL, partial(_in_order, "ARGB")),
    PictureSuspect("the channels are swapped into the order ABGR", UNUSUAL, partial(_in_order, "ABGR")),
    PictureSuspect("the image has lost its alpha", LIKELY + 0.2, _opaque),
    PictureSuspect("colour is premultiplied by alpha", LIKELY + 0.2, _premultiplied),
    PictureSuspect("colour is divided by alpha, as if premultiplied", UNUSUAL, _unpremultiplied),
    PictureSuspect("depth is read back reversed", LIKELY, lambda depth: DEPTH_MAX - depth, ("depth",)),
)
