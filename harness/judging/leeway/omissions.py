"""Passes that a frame lacks, although each of their pixels is undecided.

A line one pixel wide, whose sides run through pixel centres, may fall in either of two columns. Neither
column can be judged alone, but every GPU draws one of them.
"""

from itertools import chain

import numpy as np
from numpy.typing import NDArray

from harness.backends.reference import own_painter
from harness.judging.leeway.nudged_scenes import nudged_scenes
from harness.scene.buffers import Mask, any_channel
from harness.scene.model import Scene

FEWEST_PIXELS = 4
"""A pass with fewer may be lost to a combination of nudges that no render tries."""
_NEAR = 32
"""A pixel within so many steps of a pass's colour is taken to show the pass."""
_NOBODY = -1


def omitted(scene: Scene, color: NDArray[np.uint8], undecided: Mask) -> Mask:
    """The reference's pixels of each pass that `color` shows nowhere, and that no nudge loses in that way."""
    found = color.astype(np.int16)
    owners, expected = _owners(scene)
    lost = undecided & any_channel(np.abs(expected - found) > _NEAR)
    lacking = np.zeros_like(lost)
    for owner in np.setdiff1d(owners[lost], np.append(owners[~lost], _NOBODY)):
        place = owners == owner
        if np.count_nonzero(place) >= FEWEST_PIXELS and _is_omitted(scene, owner, place, found):
            lacking |= place
    return lacking


def _is_omitted(scene: Scene, owner: int, place: Mask, found: NDArray[np.int16]) -> bool:
    """A nudge that all but hides the pass allows whatever then shows in its place."""
    least, most = np.full_like(found, 255 + _NEAR + 1), np.full_like(found, -_NEAR - 1)
    for owners, color in map(_owners, chain([scene], nudged_scenes(scene))):
        own = owners == owner
        if np.count_nonzero(own) < FEWEST_PIXELS:
            own |= place
        least[own], most[own] = np.minimum(least[own], color[own]), np.maximum(most[own], color[own])
    return bool(any_channel((found < least - _NEAR) | (found > most + _NEAR)).all())


def _owners(scene: Scene) -> tuple[NDArray[np.int32], NDArray[np.uint8]]:
    """The number of the pass that last changed each pixel's colour, and the colour."""
    painter = own_painter()
    canvas = painter.canvas(scene.target)
    before = canvas.color.copy()
    owners = np.full(before.shape[:2], _NOBODY, np.int32)
    numbers: dict[tuple[int, int], int] = {}
    for step in painter.steps(scene, canvas):
        which = step.provenance.object_index, step.provenance.pass_index
        owners[any_channel(canvas.color != before)] = numbers.setdefault(which, len(numbers))
        before[:] = canvas.color
    return owners, before
