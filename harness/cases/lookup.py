"""Finds cases: all those below some paths, or the one that another refers to."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar
from urllib.parse import unquote

from harness.cases.casefile import CaseFile, Entry, Variant, open_file
from harness.cases.ids import file_id, folded, safe_name
from harness.cases.model import Case, CaseRef
from harness.cases.suite import CASE_SUFFIXES, Suite, case_files, find_suite, through_links
from harness.errors import HarnessError, InputError, Location
from harness.files import absolute
from harness.spelling import suggest
from harness.text import find_path, read_text, resolve_path

_MOST_SUGGESTED = 500
_MAY_HOLD_SEVERAL = re.compile(r"matrix|cases|extends|---|\.\.\.|\\|[^\0-\x7f]", re.IGNORECASE)
"""Also an escape or a foreign letter, with which a key can be spelt in other ways."""


@dataclass(frozen=True, slots=True)
class Unusable:
    """A file that cannot be used. It counts as one error, under its path's id."""

    id: str
    path: Path
    suite: Suite
    error: HarnessError


@dataclass(frozen=True, slots=True)
class Unread:
    """A file that holds one case if it holds any, so that its id is known without parsing it."""

    id: str
    path: Path
    suite: Suite

    def entries(self) -> Iterator[Entry]:
        """Its tags are not known."""
        yield Entry(self.id, (), 0)


Opened = TypeVar("Opened", bound=CaseFile | Unread)


def glance_at(path: Path, suite: Suite) -> CaseFile | Unread | Unusable:
    """As `load_file`, for a caller that needs only ids and leaves the reading to another process."""
    with suppress(HarnessError):
        if not _MAY_HOLD_SEVERAL.search(read_text(path)):
            return Unread(file_id(path, suite), path, suite)
    return load_file(path, suite)


def load_file(path: Path, suite: Suite) -> CaseFile | Unusable:
    """Opens a file and builds a sample of its cases, so that one mistake is one error and not hundreds."""
    try:
        opened = open_file(path, suite)
        for _ in opened.samples():
            pass
    except HarnessError as error:
        return Unusable(file_id(path, suite), path, suite, error)
    return opened


def collect(paths: Iterable[Path]) -> Iterator[CaseFile | Unusable]:
    """Each case file at or below the paths, once. A path that does not exist is an error, raised at once."""
    return collect_with(
        load_file, [path if path.exists() else resolve_path(str(path), Path()) for path in paths]
    )


def collect_with(
    opener: Callable[[Path, Suite], Opened | Unusable], paths: Iterable[Path]
) -> Iterator[Opened | Unusable]:
    """The paths must exist."""
    seen: set[Path] = set()
    owners: dict[Suite, dict[str, Path]] = {}
    for given in map(through_links, paths):
        suite = find_suite(given)
        for path in case_files(given, suite):
            if (whole := absolute(path)) not in seen:
                seen.add(whole)
                yield claim_ids(opener(path, suite), owners.setdefault(suite, {}))


def claim_ids(loaded: Opened | Unusable, owners: dict[str, Path]) -> Opened | Unusable:
    """Refuses a file with an id that is taken. `owners` holds a suite's ids so far, and gains this file's."""
    if isinstance(loaded, Unusable):
        return loaded
    claimed: dict[str, Path] = {}
    try:
        for entry in loaded.entries():
            key = folded(entry.id)
            if owner := owners.get(key) or claimed.get(key):
                raise InputError(
                    f"The id '{entry.id}' would collide with one from {owner}, as a file name on Windows and "
                    "macOS. Rename one of them.",
                    Location(str(loaded.path)),
                )
            claimed[key] = loaded.path
    except HarnessError as error:
        suffix = loaded.path.suffix if folded(loaded.id) in owners else ""
        return Unusable(loaded.id + suffix, loaded.path, loaded.suite, error)
    owners |= claimed
    return loaded


def load_cases(path: Path) -> list[Case]:
    """Every case at or below a path. The first file that cannot be used raises its error."""
    cases: list[Case] = []
    for loaded in collect([path]):
        if isinstance(loaded, Unusable):
            raise loaded.error
        cases += loaded
    return cases


def find_case(ref: CaseRef, origin: Case) -> Case:
    """The case that `origin` means: one of its file's `cases` in the same matrix cell, or one by its id."""
    spelt = Path(origin.location.path)
    own = open_file(spelt if absolute(spelt) == origin.path else origin.path, origin.suite)
    named = next((variant for variant in own.variants if variant.name == ref.name), None)
    found = _in_same_cell(own, named, ref, origin) if named else _by_id(ref, origin, own)
    if found.id == origin.id:
        raise InputError(f"'{ref.name}' is this very case. Name another one.", ref.location)
    return found


def _in_same_cell(file: CaseFile, variant: Variant, ref: CaseRef, origin: Case) -> Case:
    labels = dict(origin.cell)
    cell = []
    for axis in variant.matrix.axes:
        if labels.get(axis.name) not in axis.labels:
            raise InputError(
                f"'{ref.name}' has an axis '{axis.name}', and this case has no place on it. "
                f"Give a whole id, such as '{variant.id_of(variant.matrix.cell(0))}'.",
                ref.location,
            )
        cell.append(axis.labels.index(labels[axis.name]))
    return file.case(variant.first + variant.matrix.index(tuple(cell)))


def _by_id(ref: CaseRef, origin: Case, own: CaseFile) -> Case:
    names = [safe_name(name) for name in ref.name.replace("\\", "/").split("/")]
    wanted = "/".join(names)
    known = [variant.name for variant in own.variants if variant.name]
    for file in _files_along(names, origin.suite):
        if wanted in file.indices:
            return file.case(file.indices[wanted])
        if variant := next((each for each in file.variants if each.id == wanted), None):
            return _in_same_cell(file, variant, ref, origin)
        known += list(file.indices)[:_MOST_SUGGESTED]
    known = known or [file_id(path, origin.suite) for path in case_files(origin.suite.root, origin.suite)]
    raise InputError(
        f"No case has the name or id '{ref.name}'. {suggest(ref.name, known[:_MOST_SUGGESTED])}", ref.location
    )


def _files_along(names: list[str], suite: Suite) -> Iterator[CaseFile]:
    """The files that could own an id. It ends with at most a case's name and a matrix cell."""
    for length in range(len(names), max(len(names) - 3, 0), -1):
        stem = "/".join(names[:length])
        for name in dict.fromkeys(
            each + suffix for each in (stem, unquote(stem)) for suffix in CASE_SUFFIXES
        ):
            path = find_path(name, suite.root)
            if path and path.is_file() and path.is_relative_to(suite.root):
                yield open_file(path, suite)
