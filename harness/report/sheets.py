"""Thumbnails, packed into sheets: few files, each loaded when the page first shows one of its pictures."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import msgspec

from harness.report.layout import as_script, json_in_script, sheet_file
from harness.report.results import CaseResult

SHEET_SIZE = 250


class _Sheet(msgspec.Struct):
    pictures: list[bytes]
    cases: list[int]
    """For each case in the order of the results, its place in `pictures`."""


def sheet_count(cases: int) -> int:
    return -(-cases // SHEET_SIZE)


def sheets(cases: Sequence[CaseResult]) -> Iterator[tuple[str, bytes]]:
    for number in range(sheet_count(len(cases))):
        places: dict[bytes, int] = {}
        part = cases[number * SHEET_SIZE : (number + 1) * SHEET_SIZE]
        chosen = [places.setdefault(case.thumbnail, len(places)) for case in part]
        yield sheet_file(number), as_script(_Sheet(list(places), chosen))


def read_sheet(directory: Path, number: int) -> list[bytes]:
    """The thumbnail of each case in the sheet. A sheet that is lost or damaged has none."""
    try:
        data = json_in_script((directory / sheet_file(number)).read_bytes())
        sheet = msgspec.json.decode(data or b"", type=_Sheet)
        return [sheet.pictures[place] for place in sheet.cases]
    except (OSError, msgspec.DecodeError, IndexError):
        return []
