"""What a traced draw tells about its work."""

from dataclasses import dataclass
from enum import IntEnum


class Fate(IntEnum):
    """How far a fragment got."""

    CULLED = 0
    DISCARDED = 1
    ALPHA_FAILED = 2
    STENCIL_FAILED = 3
    DEPTH_FAILED = 4
    WRITTEN = 5


@dataclass(frozen=True, slots=True)
class Counts:
    """`shaded` is the sum of the five counts after it: no test is run early."""

    triangles: int
    culled: int
    clipped: int
    """Triangles outside the view, or so small or thin that they lie between pixel centres."""
    shaded: int
    discarded: int
    alpha_failed: int
    stencil_failed: int
    depth_failed: int
    written: int
    blended: int


@dataclass(frozen=True, slots=True)
class Fragment:
    """One triangle over one pixel. Of a culled one, only the first three fields say anything."""

    triangle: int
    front_facing: bool
    fate: Fate
    color: tuple[float, ...]
    """As shaded, before any clamp."""
    alpha_operands: tuple[float, float]
    """Left and right, as they are compared: 0 to 255 under an 8-bit alpha test."""
    stencil_operands: tuple[int, int]
    """The reference and the buffer, both through the read mask."""
    depth_operands: tuple[int, int]
    """The incoming depth and the buffer's, in 24-bit steps."""
    color_before: tuple[int, ...]
    color_after: tuple[int, ...]
    depth_after: int
    stencil_before: int
    stencil_after: int
