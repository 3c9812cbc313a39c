"""Collects what the kernels record when a draw is traced."""

import numpy as np
from numpy.typing import NDArray

from rasterizer.kernels.data import (
    CULLED_TRIANGLES,
    DRAWN_TRIANGLES,
    EVENT,
    EVENTS,
    TALLY_SIZE,
    Event,
    Recording,
    Settings,
    Words,
)
from rasterizer.records import Counts, Fate, Fragment

NOT_RECORDING = (np.zeros(TALLY_SIZE, np.int64), np.zeros(0, np.int32), np.zeros(0, EVENT))


class Tracer:
    """Hand one to a canvas. After each draw, `counts` and `fragments` describe that draw."""

    counts: Counts
    fragments: list[Fragment]
    """Those at the probed pixel."""

    def __init__(self, probe: tuple[int, int] = (-1, -1)) -> None:
        self.probe = probe
        self.overdraw: Words = np.zeros(0, np.int32)

    def start(self, triangles: int, pixels: int) -> tuple[NDArray[np.int64], Words, NDArray[np.void]]:
        if len(self.overdraw) != pixels:
            self.overdraw = np.zeros(pixels, np.int32)
        # A triangle covers a pixel once at most.
        events = np.empty(triangles if min(self.probe) >= 0 else 0, EVENT)
        return np.zeros(TALLY_SIZE, np.int64), self.overdraw, events

    def finish(self, recording: Recording, settings: Settings, triangles: int) -> None:
        tally = recording.tally.tolist()
        fates = tally[Fate.DISCARDED : Fate.WRITTEN + 1]
        self.counts = Counts(
            triangles,
            tally[CULLED_TRIANGLES],
            triangles - tally[CULLED_TRIANGLES] - tally[DRAWN_TRIANGLES],
            sum(fates),
            *fates,
            *[tally[Fate.WRITTEN] if settings.blend and settings.write_mask else 0],
        )
        self.fragments = [
            _fragment(Event(*row), settings) for row in recording.events[: tally[EVENTS]].tolist()
        ]


def _fragment(event: Event, settings: Settings) -> Fragment:
    mask = settings.stencil_read_mask
    with np.errstate(over="ignore"):
        reference = float(np.float32(settings.alpha_reference))
    return Fragment(
        event.triangle,
        bool(event.front_facing),
        Fate(event.fate),
        (event.red, event.green, event.blue, event.alpha),
        alpha_operands=(event.tested_alpha, reference),
        stencil_operands=(settings.stencil_reference & mask, event.stencil_before & mask),
        depth_operands=(event.depth, event.depth_before),
        color_before=tuple(event.color_before.to_bytes(4, "little", signed=True)),
        color_after=tuple(event.color_after.to_bytes(4, "little", signed=True)),
        depth_after=event.depth_after,
        stencil_before=event.stencil_before,
        stencil_after=event.stencil_after,
    )
