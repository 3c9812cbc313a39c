"""An invariant is a list of claims, and a claim relates the renders of two scenes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from harness.scene.model import Buffer, Frame, Scene

Mask = NDArray[np.bool_]

EVERY_BUFFER: tuple[Buffer, ...] = ("color", "depth", "stencil")


class NotApplicable(Exception):
    """The scene does not meet an invariant's preconditions. The argument says which."""


@dataclass(frozen=True, eq=False)
class Side:
    """A derived scene."""

    key: str
    """A safe file name, unique within the invariant."""
    caption: str
    scene: Scene


@dataclass(frozen=True, eq=False)
class Claim:
    text: str
    """What must hold, as a clause."""
    left: Side
    right: Side
    buffers: tuple[Buffer, ...] = EVERY_BUFFER
    broken: Callable[[Frame, Frame], Mask] | None = None
    """Finds where the claim fails, and needs all of `buffers`. By default each of them must be equal."""
    drifts: bool = False
    """Whether a correct GPU may round the two sides differently. The reference never does."""
    counts: bool = False
    """Whether the stencil buffers hold numbers of fragments."""


def equal_counts(text: str, left: Side, right: Side) -> Claim:
    return Claim(text, left, right, ("stencil",), counts=True)


def values(frame: Frame, buffer: Buffer) -> NDArray[np.int64]:
    """A buffer that the frame is known to have, in a type that is safe to subtract."""
    stored = {"color": frame.color, "depth": frame.depth, "stencil": frame.stencil}[buffer]
    assert stored is not None
    return stored.astype(np.int64)


def any_channel(mask: Mask) -> Mask:
    return np.asarray(mask.any(axis=2)) if mask.ndim == 3 else mask


def unequal(left: Frame, right: Frame, buffer: Buffer) -> Mask:
    return any_channel(np.asarray(getattr(left, buffer) != getattr(right, buffer)))
