"""The conformance suite and its goldens, read once."""

from functools import cache
from pathlib import Path

import harness
from harness.judging.goldens import Goldens

ROOT = Path(__file__).parents[2]
SPECS, GOLDENS = ROOT / "specs", ROOT / "goldens"


@cache
def cases(below: str = "") -> list:
    return harness.load(SPECS / below)


def golden(case):
    return Goldens(GOLDENS).read(case.id)
