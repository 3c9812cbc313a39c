"""Suspects of the form "this pass, or every pass, used one value for another"."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from harness.judging.diagnosis.changes import Change, changes, slots
from harness.judging.diagnosis.suspect import COMMON, RARE, UNUSUAL, Suspect
from harness.scene.model import Draw, Scene

MAX_DRAWS = 64
"""Only the first so many steps of a scene are suspected one by one."""

# State that a case sets on purpose is the first thing to suspect, and a default that it never names the last.
_STATED_DEFAULT, _UNSTATED_DEFAULT = 0.8, 2.4
_PER_RANK, _LAST_RANK = 0.3, 5
_ONE_PASS_ONLY = 0.6
_HIDES_THE_PASS = {"Never", "0"}


def substitutions(scene: Scene) -> Iterator[Suspect]:
    alike: dict[str, list[tuple[int, Change]]] = defaultdict(list)
    for index, step in enumerate(scene.steps[:MAX_DRAWS]):
        if isinstance(step, Draw):
            for change in changes(step):
                alike[str(change)].append((index, change))
    for group in alike.values():
        yield _suspect(scene, group, 0.0)
        if len(group) > 1:
            yield from (_suspect(scene, [member], _ONE_PASS_ONLY) for member in group)
    if len(scene.draws) > 1:
        for index, step in enumerate(scene.steps[:MAX_DRAWS]):
            if isinstance(step, Draw):
                text = f"{step.provenance} is not drawn"
                yield Suspect("Pass", "a pass is not drawn", UNUSUAL + 1, partial(_without, index), text)


def first_substitution(scene: Scene, changed: Scene) -> str | None:
    """Spells out the first piece of state in which two scenes of the same draws differ."""
    if [draw.provenance for draw in scene.draws] != [draw.provenance for draw in changed.draws]:
        return None
    for before, after in zip(scene.draws, changed.draws, strict=True):
        for old, new in zip(slots(before), slots(after), strict=False) if before != after else ():
            if old.word == new.word and (was := old.spell(old.value)) != (now := new.spell(new.value)):
                return f"{before.provenance} used {old.word} {now} for {was}"
    return None


def _suspect(scene: Scene, group: Sequence[tuple[int, Change]], surcharge: float) -> Suspect:
    index, change = group[0]
    who = scene.steps[index].provenance if all(each == index for each, _ in group) else "every pass"
    cause = f"{change.word} has another value" if change.numeric else str(change)
    rarity = min(_rarity(change) for _, change in group) + surcharge
    return Suspect(change.word.split()[0], cause, rarity, partial(_applied, group), f"{who} used {change}")


def _rarity(change: Change) -> float:
    rarity = COMMON + 0.2 + _PER_RANK * min(change.rank, _LAST_RANK) + 0.01 * change.rank
    if change.from_default:
        rarity += _UNSTATED_DEFAULT if change.origin is None else _STATED_DEFAULT
        if not change.numeric and change.new.split()[0] in _HIDES_THE_PASS:
            return max(rarity, RARE)
    return rarity + (0.5 if change.numeric else 0.0)


def _applied(group: Sequence[tuple[int, Change]], scene: Scene) -> Scene:
    steps = list(scene.steps)
    for index, change in group:
        step = steps[index]
        assert isinstance(step, Draw)
        steps[index] = change.apply(step)
    return Scene(scene.target, tuple(steps))


def _without(index: int, scene: Scene) -> Scene:
    return Scene(scene.target, scene.steps[:index] + scene.steps[index + 1 :])
