"""What the reference did on the way to a frame. It comes from the kernels that draw every frame."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from harness.scene.model import Draw, Frame, Grab, Scene
from rasterizer.records import Counts, Fragment


@dataclass(frozen=True, eq=False)
class StepTrace:
    step: Draw | Grab
    counts: Counts | None
    """None for a grab."""
    frame: Frame | None
    """The buffers after the step; None past the limit that `trace` was given."""


@dataclass(frozen=True, eq=False)
class Trace:
    steps: tuple[StepTrace, ...]
    overdraw: NDArray[np.int32]
    """(height, width): the fragments shaded at each pixel."""
    frame: Frame


@dataclass(frozen=True, slots=True)
class Event:
    step_index: int
    draw: Draw
    fragment: Fragment


def trace(scene: Scene, keep_frames: int = 64) -> Trace:
    """Counts each step's work, and keeps the buffers after each of the first `keep_frames` steps."""
    raise NotImplementedError


def pixel_history(scene: Scene, x: int, y: int) -> tuple[Event, ...]:
    """Every triangle that covers the pixel, culled ones too, in drawing order."""
    raise NotImplementedError
