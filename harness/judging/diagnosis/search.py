"""Tries suspects against a frame, likeliest first, within a budget that depends on the scene alone."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from harness.errors import HarnessError
from harness.invariants.claims import EVERY_BUFFER, Mask, any_channel, unequal, values
from harness.invariants.subject import on_reference
from harness.judging.consensus import Diagnosis, Fit
from harness.judging.diagnosis.picture_suspects import PICTURE_SUSPECTS, PictureSuspect, Pixels
from harness.judging.diagnosis.pipeline_suspects import PIPELINE_SUSPECTS
from harness.judging.diagnosis.shading_suspects import SHADING_SUSPECTS
from harness.judging.diagnosis.state_suspects import STATE_SUSPECTS
from harness.judging.diagnosis.substitutions import first_substitution, substitutions
from harness.judging.diagnosis.suspect import Suspect
from harness.scene.model import Buffer, Frame, Scene

if TYPE_CHECKING:
    from harness.judging.leeway import Leeway

MAX_RENDERS = 600
MAX_WORK = 60_000_000
"""Pixels times draws, plus triangles, over all the renders of one diagnosis."""

LEEWAY_RENDERS = 7
LOOK_AHEAD = 2.0
"""After the first fit, suspects that are this much rarer are still tried, for the run to choose among."""

INEXACT = 1.0
"""Added to the rarity of a suspect that fits only within what a GPU may round."""

MAX_FITS = 16


def diagnose(scene: Scene, frame: Frame) -> Diagnosis | None:
    """Why another renderer drew this frame. None if it is the reference's, or if nothing fits."""
    suspects = (*STATE_SUSPECTS, *PIPELINE_SUSPECTS, *SHADING_SUSPECTS, *PICTURE_SUSPECTS)
    return _search(scene, frame, (*suspects, *substitutions(scene)), "matches if", tolerant=True)


def diagnose_golden(scene: Scene, golden: Frame) -> Diagnosis | None:
    """Which change of state would make the reference draw the golden again, exactly."""
    return _search(scene, golden, substitutions(scene), "the golden matches if", tolerant=False)


def _search(
    scene: Scene, frame: Frame, suspects: Iterable[Suspect | PictureSuspect], lead: str, tolerant: bool
) -> Diagnosis | None:
    if frame.color.shape[:2] != (scene.target.height, scene.target.width):
        return None
    trial = _Trial(scene, frame, tolerant)
    if trial.is_exactly(trial.expected):
        return None
    found: list[_Found] = []
    for suspect in sorted(suspects, key=lambda suspect: suspect.rarity):
        if found and suspect.rarity > found[0].rarity + LOOK_AHEAD:
            break
        if any(each.fit.cause == suspect.cause for each in found):
            continue
        result = trial.of_picture(suspect) if isinstance(suspect, PictureSuspect) else trial.of_scene(suspect)
        if result is not None:
            found.append(result)
    fits = [each.fit for each in sorted(found, key=lambda each: each.rarity)[:MAX_FITS]]
    return Diagnosis(tuple(fit._replace(text=f"{lead} {fit.text}") for fit in fits)) if fits else None


@dataclass(frozen=True, slots=True)
class _Found:
    rarity: float
    fit: Fit


class _Trial:
    """One frame, and the tests that a suspect must pass to explain it."""

    def __init__(self, scene: Scene, frame: Frame, tolerant: bool) -> None:
        self._scene = scene
        self._frame = frame
        self._tolerant = tolerant
        self._buffers = tuple(buffer for buffer in EVERY_BUFFER if getattr(frame, buffer) is not None)
        pixels = scene.target.width * scene.target.height
        work = pixels + sum(pixels + len(draw.mesh.triangles) for draw in scene.draws)
        self._renders_left = min(MAX_RENDERS, MAX_WORK // work)
        self.expected = on_reference(scene)

    def is_exactly(self, candidate: Frame) -> bool:
        return all(
            np.array_equal(getattr(candidate, each), getattr(self._frame, each)) for each in self._buffers
        )

    def of_scene(self, suspect: Suspect) -> _Found | None:
        if self._renders_left <= 0:
            return None
        redrawn = suspect.redraw(self._scene)
        if redrawn == self._scene:
            return None
        self._renders_left -= 1
        try:
            candidate = on_reference(redrawn)
        except HarnessError:  # The change may, for one, send a program round a loop for ever.
            return None
        exact = self.is_exactly(candidate)
        if not exact and not (self._comes_closer(candidate) and self._is_within_leeway(redrawn)):
            return None
        text = suspect.text or suspect.cause
        if not suspect.text and (example := first_substitution(self._scene, redrawn)):
            text = example if example.endswith(text) else f"{text}: {example}"
        return _Found(suspect.rarity + (0 if exact else INEXACT), Fit(suspect.topic, suspect.cause, text))

    def of_picture(self, suspect: PictureSuspect) -> _Found | None:
        fit = Fit("image", suspect.cause, suspect.text or suspect.cause)
        differing = [buffer for buffer in self._buffers if unequal(self._frame, self.expected, buffer).any()]
        if set(differing) <= set(suspect.buffers) and all(
            np.array_equal(suspect.spoil(getattr(self.expected, buffer)), getattr(self._frame, buffer))
            for buffer in differing
        ):
            return _Found(suspect.rarity, fit)
        fits = bool(self._wrong) and all(
            buffer in suspect.buffers and self._is_spoilt_within_leeway(suspect, buffer)
            for buffer in self._wrong
        )
        return _Found(suspect.rarity + INEXACT, fit) if fits else None

    @cached_property
    def _leeway(self) -> "Leeway":
        return _leeway_of(self._scene)

    @cached_property
    def _wrong(self) -> dict[Buffer, Mask]:
        """The pixels that no correct GPU would draw, for each buffer that has some."""
        if not self._tolerant:
            return {}
        difference = self._leeway.compare(self._frame)
        masks = {
            each: difference.failing & unequal(self._frame, self.expected, each)
            for each in difference.buffers
        }
        return {buffer: mask for buffer, mask in masks.items() if mask.any()}

    @cached_property
    def _errors(self) -> dict[Buffer, Pixels]:
        return {buffer: self._distance(self.expected, buffer) for buffer in self._wrong}

    def _distance(self, candidate: Frame, buffer: Buffer) -> Pixels:
        """From the frame, at each wrong pixel."""
        mask = self._wrong[buffer]
        distance = np.abs(
            getattr(candidate, buffer)[mask].astype(np.int32) - getattr(self._frame, buffer)[mask]
        )
        return np.asarray(distance.max(axis=1) if distance.ndim == 2 else distance)

    def _comes_closer(self, candidate: Frame) -> bool:
        """A cheap sieve: the candidate must halve the error in most wrong pixels."""
        return bool(self._wrong) and all(
            _most(2 * self._distance(candidate, buffer) <= error) for buffer, error in self._errors.items()
        )

    def _is_within_leeway(self, redrawn: Scene) -> bool:
        self._renders_left -= LEEWAY_RENDERS
        difference = _leeway_of(redrawn).compare(self._frame)
        return not difference.failing.any() and all(
            _most(~difference.undecided[mask]) for mask in self._wrong.values()
        )

    def _is_spoilt_within_leeway(self, suspect: PictureSuspect, buffer: Buffer) -> bool:
        ends = [
            suspect.spoil(getattr(end, buffer)).astype(np.int64)
            for end in (self._leeway.low, self._leeway.high)
        ]
        undecided = self._leeway.undecided[buffer]
        if len(suspect.buffers) > 1:  # It moves pixels, and so the undecided ones.
            undecided = suspect.spoil(undecided)
        actual, rounding = values(self._frame, buffer), int(len(suspect.buffers) == 1)
        outside = any_channel(
            (actual < np.minimum(*ends) - rounding) | (actual > np.maximum(*ends) + rounding)
        )
        if (outside & ~undecided).any() or not _most(~undecided[self._wrong[buffer]]):
            return False
        spoilt = suspect.spoil(getattr(self.expected, buffer))
        frame = Frame(*(spoilt if each == buffer else getattr(self.expected, each) for each in EVERY_BUFFER))
        return _most(2 * self._distance(frame, buffer) <= self._errors[buffer])


def _most(mask: Mask) -> bool:
    return 2 * int(np.count_nonzero(mask)) > mask.size


def _leeway_of(scene: Scene) -> "Leeway":
    from harness.judging.leeway import leeway

    return leeway(scene)
