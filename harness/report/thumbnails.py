"""The small picture that every drawn case has, at a bounded cost in bytes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from harness.png import encode_png
from harness.report.layout import FAST


class Budget(NamedTuple):
    side: int
    size: int
    """In bytes."""


CELL = Budget(64, 2500)
"""For a cell of a matrix, of which a run has thousands."""
TILE = Budget(128, 12_000)
"""For a case that is shown by itself."""


def thumbnail(color: NDArray[np.uint8], budget: Budget) -> bytes:
    """An opaque PNG: the colour as a screen shows it. A busy picture loses shades first, and then size."""
    stride = -(-max(color.shape[:2]) // budget.side)
    while True:
        small = _sample(color, stride)
        small[..., 3] = 255
        png = encode_png(small, FAST)
        if len(png) > budget.size:
            png = encode_png(np.bitwise_or(small & 0xF8, small >> 5, dtype=np.uint8))
        if len(png) <= budget.size:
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
