"""Frames as the page reads them.

A canvas cannot read back an image from `file://`, and loses the colour under zero alpha. So the page gets
each buffer as compressed bytes.
"""

import zlib
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from harness.png import encode_png
from harness.scene.model import Frame
from rasterizer.state import Rect

MOST_PIXELS = 2048 * 1200
"""Of a larger target, the page gets a window."""
WINDOW_SIDE = 1536
THUMBNAIL_SIDE = 64
_THUMBNAIL_BYTES = 2000
FAST = 1
"""zlib's level."""


class Picture(msgspec.Struct, frozen=True):
    """Each buffer is zlib data, top row first. Depth is 32 bits, little-endian."""

    width: int
    height: int
    color: bytes
    depth: bytes | None
    stencil: bytes | None


class Album:
    """The pictures of one case, each kept once and cut to one window."""

    def __init__(self, window: Rect) -> None:
        self.window = window
        self._numbers: dict[Picture, int] = {}

    @property
    def pictures(self) -> list[Picture]:
        return list(self._numbers)

    def add(self, frame: Frame) -> int:
        """Returns the picture's place in `pictures`."""
        height, width, _ = self.cut(frame.color).shape
        depth = None if frame.depth is None else self.pack(frame.depth.astype("<u4", copy=False))
        stencil = None if frame.stencil is None else self.pack(frame.stencil)
        picture = Picture(width, height, self.pack(frame.color), depth, stencil)
        return self._numbers.setdefault(picture, len(self._numbers))

    def cut(self, plane: NDArray[Any]) -> NDArray[Any]:
        window = self.window
        return plane[window.y : window.y + window.height, window.x : window.x + window.width]

    def pack(self, plane: NDArray[Any]) -> bytes:
        return zlib.compress(self.cut(plane).tobytes(), FAST)


def window_around(x: int, y: int, width: int, height: int) -> Rect:
    """The whole of a target that the page can hold, else a part with this pixel near its middle."""
    if width * height <= MOST_PIXELS:
        return Rect(0, 0, width, height)
    part_width, part_height = min(width, WINDOW_SIDE), min(height, WINDOW_SIDE)
    left = min(max(0, x - part_width // 2), width - part_width)
    top = min(max(0, y - part_height // 2), height - part_height)
    return Rect(left, top, part_width, part_height)


def thumbnail(color: NDArray[np.uint8]) -> bytes:
    """A small, opaque PNG: the colour as a screen shows it. A busy picture is made smaller still."""
    stride = -(-max(color.shape[:2]) // THUMBNAIL_SIDE)
    while True:
        small = _sample(color, stride)
        small[..., 3] = 255
        png = encode_png(small, FAST)
        if len(png) <= _THUMBNAIL_BYTES:
            return png
        stride *= 2


def _sample(color: NDArray[np.uint8], stride: int) -> NDArray[np.uint8]:
    """Takes a pixel of each block. Its place in the block wanders, or a dither would come out flat."""
    height, width, _ = color.shape
    pixels = np.ascontiguousarray(color).view(np.uint32)
    if stride == 1:
        return pixels.copy().view(np.uint8)

    def picks(length: int) -> NDArray[np.intp]:
        blocks = np.arange(-(-length // stride))
        return (blocks * stride + blocks % 2).clip(max=length - 1)

    return pixels.take(picks(height), axis=0).take(picks(width), axis=1).view(np.uint8)
