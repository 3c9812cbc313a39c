"""What one process has learnt from the failures that it has diagnosed. It keeps a long run quick."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

ESTABLISHED = 24
"""Once a cause has fitted this many failures, it is tried first, and ends the search if it fits."""

MAX_ESTABLISHED = 12

FREE_WORK = 3_000_000_000
WORK_PER_FAILURE = 500_000
"""Full searches may cost `FREE_WORK` in all, and this much more for each failure: ten small renders."""


@dataclass
class Precedents:
    failures: int = 0
    work: int = 0
    causes: Counter[str] = field(default_factory=Counter)

    @property
    def can_afford_a_search(self) -> bool:
        return self.work <= FREE_WORK + WORK_PER_FAILURE * self.failures

    def established(self) -> set[str]:
        """The causes to try first. Where no full search will follow, one precedent is enough."""
        least = ESTABLISHED if self.can_afford_a_search else 1
        return {cause for cause, count in self.causes.most_common(MAX_ESTABLISHED) if count >= least}

    def note(self, causes: Iterable[str], work: int) -> None:
        self.failures += 1
        self.work += work
        self.causes.update(causes)
