"""One line of the table that the benchmarks print."""

from typing import NamedTuple

HEADER = "| Work | Measured | Result | Target | Met |\n|---|---|---|---|---|"


class Row(NamedTuple):
    work: str
    measured: str
    result: str
    target: str
    met: bool

    def __str__(self) -> str:
        return f"| {' | '.join(self[:4])} | {'yes' if self.met else '**no**'} |"
