"""Comparing two frames, and saying how they differ."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.cases.model import Tolerance
from harness.judging.verdict import Difference, Mask
from harness.scene.model import Buffer, Frame

BUFFERS: tuple[Buffer, ...] = ("color", "depth", "stencil")
DEPTH_MAX = 0xFFFFFF


def plane(frame: Frame, buffer: Buffer) -> NDArray[Any]:
    """A buffer that the frame is known to hold."""
    values: NDArray[Any] = getattr(frame, buffer)
    return values


def held(*frames: Frame) -> list[Buffer]:
    """The buffers that all of these frames hold."""
    return [name for name in BUFFERS if all(getattr(frame, name) is not None for frame in frames)]


def any_channel(flags: NDArray[np.bool_]) -> Mask:
    """From a flag a channel to a flag a pixel. Flags of depth or stencil pass through."""
    if flags.ndim == 2:
        return flags
    # Four flags read as one word are many times faster than any(axis=2).
    pixels: Mask = np.ascontiguousarray(flags).view(np.uint32)[..., 0] != 0
    return pixels


def beyond(one: NDArray[np.uint8], other: NDArray[np.uint8], steps: int) -> Mask:
    """The pixels in which a channel differs by more than `steps`."""
    if steps == 0:
        return any_channel(one != other)
    return any_channel(np.maximum(one, other) - np.minimum(one, other) > steps)


def equal(one: Frame, other: Frame) -> bool:
    """Whether the buffers that both hold are the same."""
    return one.color.shape == other.color.shape and all(
        plane(one, name).tobytes() == plane(other, name).tobytes() for name in held(one, other)
    )


def compare(expected: Frame, actual: Frame, tolerance: Tolerance) -> Difference:
    """Compares the buffers that two frames of one size both hold. `steps` applies to colour alone."""
    unequal = {
        name: any_channel(plane(expected, name) != plane(actual, name)) for name in held(expected, actual)
    }
    wrong = unequal.copy()
    wrong["color"] = beyond(expected.color, actual.color, tolerance.steps)
    failing: Mask = np.logical_or.reduce(list(wrong.values()))
    if np.count_nonzero(failing) <= tolerance.pixels:
        failing = np.zeros_like(failing)
    return Difference(
        failing=failing,
        tolerated=np.logical_or.reduce(list(unequal.values())) & ~failing,
        undecided=np.zeros_like(failing),
        buffers=tuple(name for name, mask in wrong.items() if (mask & failing).any()),
    )


def describe(difference: Difference, expected: Frame, actual: Frame, against: str) -> str:
    """As in "3 of 16 pixels differ from the golden in colour; at [1, 0], #ff0000ff and not #00ff00ff"."""
    count = np.count_nonzero(difference.failing)
    buffer = difference.buffers[0]
    wanted, found = plane(expected, buffer), plane(actual, buffer)
    gap = np.maximum(wanted, found) - np.minimum(wanted, found)
    gap = np.where(difference.failing, gap.max(axis=2) if buffer == "color" else gap, 0)
    y, x = divmod(int(gap.argmax()), gap.shape[1])
    return (
        f"{count} of {difference.failing.size} pixels {'differs' if count == 1 else 'differ'} from {against} "
        f"in {in_words(difference.buffers)}; at [{x}, {y}], "
        f"{in_words([buffer])} is {spell(buffer, found[y, x])} and not {spell(buffer, wanted[y, x])}"
    )


def spell(buffer: Buffer, value: Any) -> str:
    """A stored value, as a case would write it."""
    if buffer == "color":
        return "#" + bytes(value).hex()
    return f"{int(value) / DEPTH_MAX:.8f}".rstrip("0").rstrip(".") if buffer == "depth" else str(value)


def in_words(buffers: Sequence[Buffer]) -> str:
    *others, last = ("colour" if name == "color" else name for name in buffers)
    return f"{', '.join(others)} and {last}" if others else last
