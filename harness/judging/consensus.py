"""What explains a failure, and which of several explanations a whole run agrees on."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

MAX_RIVALS = 2
"""How many other explanations a message mentions."""

QUORUM = 3
"""How many failures must share a cause before it outranks a likelier one."""


class Fit(NamedTuple):
    """One change that gives the picture which was drawn."""

    topic: str
    """The state at fault, such as "ZTest"."""
    cause: str
    """The same words for every case that the change explains."""
    text: str
    blank: bool = False
    """Whether that picture is empty, which any change that hides a pass would explain."""


@dataclass(frozen=True, slots=True)
class Diagnosis:
    fits: tuple[Fit, ...]
    """Likeliest first, by this case alone. There is at least one."""

    @property
    def cause(self) -> str:
        return self.fits[0].cause

    @property
    def text(self) -> str:
        best = self.fits[0]
        rivals: dict[str, str] = {}
        for fit in self.fits:
            if fit.topic != best.topic:
                rivals.setdefault(fit.topic, fit.cause)
        named = "; ".join(list(rivals.values())[:MAX_RIVALS])
        return f"{best.text} (less likely: {named})" if named else best.text


class Failure(NamedTuple):
    """A diagnosed case as a report stores it. `message` holds the text of the diagnosis."""

    message: str
    cause: str
    fits: tuple[Fit, ...]


def settle(failures: Sequence[Failure]) -> list[Failure]:
    """Gives each failure the cause that explains most of the run, where that is one of its own.

    One empty picture may come from culling, the alpha test or the depth test; a run of them seldom leaves
    the choice open. The result depends neither on the order of the failures nor on an earlier settling.
    """
    causes: list[str | None] = [None] * len(failures)
    undecided = set(range(len(failures)))
    while undecided:
        votes = Counter(cause for i in undecided for cause in {fit.cause for fit in failures[i].fits})
        ranks: Counter[str] = Counter()
        for index in undecided:
            for rank, fit in enumerate(failures[index].fits):
                ranks[fit.cause] += rank
        winner = min(votes, key=lambda cause: (-votes[cause], ranks[cause], cause))
        voters = {i for i in undecided if any(fit.cause == winner for fit in failures[i].fits)}
        has_witness = any(_bears_witness(failures[index], winner) for index in voters)
        if len(voters) < QUORUM or 2 * len(voters) <= len(undecided) or not has_witness:
            break
        for index in voters:
            causes[index] = winner
        undecided -= voters
    return [_with_cause(failure, cause) for failure, cause in zip(failures, causes, strict=True)]


def _bears_witness(failure: Failure, cause: str) -> bool:
    """An empty picture speaks for a cause only if it points at that state by itself."""
    fit = next(fit for fit in failure.fits if fit.cause == cause)
    return not fit.blank or fit.topic == failure.fits[0].topic


def _with_cause(failure: Failure, cause: str | None) -> Failure:
    """A cause that the run agrees on stands alone. Without one, the failure has its own diagnosis."""
    own = Diagnosis(failure.fits)
    texts = {fit.cause: fit.text for fit in failure.fits}
    old = own.text if own.text in failure.message else texts.get(failure.cause, own.text)
    new = own.text if cause is None else texts[cause]
    return Failure(failure.message.replace(old, new, 1), cause or own.cause, failure.fits)
