"""From nudged renders to bounds, and frames held against them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.backends.reference import render
from harness.backends.reference.tracing import trace
from harness.judging.leeway.nudged_scenes import nudged_scenes
from harness.judging.verdict import Difference, Mask
from harness.scene.model import Buffer, Frame, Grab, Scene
from rasterizer.state import DEPTH_MAX

COLOR_STEPS = 1
"""How far any colour may be off, in 8-bit steps: a value halfway between two may round either way."""
STEPS_PER_BLEND = 1
"""And for each blend, since a GPU may round the source and each product to 8 bits."""
DEPTH_STEPS = 16
"""How far any depth may be off, in 24-bit steps: GPUs transform and interpolate it in float32."""

_WIDEST: Mapping[Buffer, int] = {"color": 32, "depth": 2**16, "stencil": 0}
"""Bounds that lie further apart than this say too little to judge by."""

Plane = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Leeway:
    frame: Frame
    """The reference's."""
    low: Frame
    high: Frame
    """The least and the most that a correct GPU may store, where the pixel is decided."""
    undecided: Mapping[Buffer, Mask]
    mostly_undecided: bool
    """Whether more than half of what the scene draws is undecided, so that a match would prove little."""

    def compare(self, frame: Frame) -> Difference:
        """Judges the buffers that the frame has."""
        failing, unequal, undecided = (np.zeros(frame.color.shape[:2], np.bool_) for _ in range(3))
        buffers = []
        for buffer, left_open in self.undecided.items():
            if (drawn := getattr(frame, buffer)) is None:
                continue
            low, exact, high = (getattr(each, buffer) for each in (self.low, self.frame, self.high))
            outside = _anywhere((drawn < low) | (drawn > high)) & ~left_open
            if outside.any():
                buffers.append(buffer)
            failing |= outside
            unequal |= _anywhere(drawn != exact)
            undecided |= left_open
        undecided &= ~failing
        return Difference(failing, unequal & ~failing & ~undecided, undecided, tuple(buffers))


def leeway(scene: Scene) -> Leeway:
    frame = render(scene)
    least, most = _extremes(frame, map(render, nudged_scenes(scene)))
    color_steps = COLOR_STEPS + STEPS_PER_BLEND * _blends(scene)[..., np.newaxis]
    low, high = _widened(least, -color_steps, -DEPTH_STEPS), _widened(most, color_steps, DEPTH_STEPS)
    undecided = {
        buffer: _anywhere(getattr(high, buffer) - getattr(low, buffer) > widest)
        for buffer, widest in _WIDEST.items()
    }
    any_undecided = np.logical_or.reduce(list(undecided.values()))
    drawn = any_undecided | _changed(render(replace(scene, steps=())), frame)
    return Leeway(frame, low, high, undecided, 2 * int(any_undecided.sum()) > int(drawn.sum()))


def _planes(frame: Frame) -> list[Plane]:
    return [getattr(frame, buffer) for buffer in _WIDEST]


def _anywhere(mask: Mask) -> Mask:
    """In any of a pixel's channels."""
    return np.asarray(mask.any(axis=2)) if mask.ndim == 3 else mask


def _changed(before: Frame, after: Frame) -> Mask:
    color, depth, stencil = (_anywhere(a != b) for a, b in zip(_planes(before), _planes(after), strict=True))
    return color | depth | stencil


def _extremes(first: Frame, others: Iterator[Frame]) -> tuple[Frame, Frame]:
    least, most = ([plane.copy() for plane in _planes(first)] for _ in range(2))
    for frame in others:
        for low, high, plane in zip(least, most, _planes(frame), strict=True):
            np.minimum(low, plane, out=low)
            np.maximum(high, plane, out=high)
    return Frame(*least), Frame(*most)


def _widened(frame: Frame, color_steps: Plane, depth_steps: int) -> Frame:
    color, depth, stencil = _planes(frame)
    return Frame(
        np.clip(color + color_steps, 0, 255).astype(np.uint8),
        np.clip(depth.astype(np.int32) + depth_steps, 0, DEPTH_MAX).astype(np.uint32),
        stencil,
    )


def _blends(scene: Scene) -> NDArray[np.int32]:
    """At most how many fragments are blended into each pixel."""
    if not any(draw.state.blend for draw in scene.draws):
        return np.zeros((scene.target.height, scene.target.width), np.int32)
    blended = tuple(step for step in scene.steps if isinstance(step, Grab) or step.state.blend)
    return trace(replace(scene, steps=blended), keep_frames=0).overdraw
