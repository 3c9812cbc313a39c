"""Where a suite's cases, goldens and reports lie."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from harness.errors import InputError, Location
from harness.files import absolute

CASE_SUFFIXES = (".yaml", ".yml")
ROOT_NAME = "specs"


@dataclass(frozen=True, slots=True)
class Suite:
    """All three paths are absolute."""

    root: Path
    goldens: Path
    reports: Path


def find_suite(path: Path) -> Suite:
    """The suite that a file or folder belongs to, whatever the working directory is."""
    path = absolute(path)
    folder = path if path.is_dir() else path.parent
    above = [folder, *folder.parents]
    for root in (*above[:2], path / ROOT_NAME, *above[2:]):
        if root.name == ROOT_NAME and root.is_dir():
            return Suite(root, root.parent / "goldens", root.parent / "reports")
    return Suite(folder, folder / "goldens", folder / "reports")


def through_links(path: Path) -> Path:
    """The path as given, unless it enters a suite by a link to a folder in it, which hides the root."""
    if find_suite(path).root.name == ROOT_NAME:
        return path
    real = path.resolve() if path.is_dir() else path.parent.resolve() / path.name
    return real if find_suite(real).root.name == ROOT_NAME else path


def is_case_file(path: Path) -> bool:
    """Whether a file of this name is collected from a folder."""
    return path.suffix.lower() in CASE_SUFFIXES and not is_private(path.name)


def is_private(name: str) -> bool:
    return name.startswith(("_", "."))


def case_files(path: Path, suite: Suite) -> Iterator[Path]:
    """The file itself, or the case files below a folder, in the order of their names."""
    if not path.is_dir():
        yield path
        return
    if suite.root.parent == absolute(path):
        path /= ROOT_NAME
    yield from _walk(path, {suite.goldens.resolve(), suite.reports.resolve()})


def _walk(folder: Path, barred: set[Path]) -> Iterator[Path]:
    """`barred` holds the output folders and those above this one, to which a symbolic link may lead back."""
    real = folder.resolve()
    if real in barred:
        return
    try:
        entries = sorted(folder.iterdir(), key=lambda entry: entry.name)
    except OSError as error:
        raise InputError(f"Cannot list the folder: {error.strerror}.", Location(str(folder))) from None
    for entry in entries:
        if not entry.is_dir():
            if is_case_file(entry):
                yield entry
        elif not is_private(entry.name):
            yield from _walk(entry, barred | {real})


def shipped_specs() -> Path:
    """The conformance suite: inside the package when it is installed, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    installed, checkout = package / "suite", package.parent
    if (installed / "specs").is_dir():
        return installed / "specs"
    if (checkout / "specs").is_dir() and (checkout / "pyproject.toml").is_file():
        return checkout / "specs"
    raise InputError(f"the conformance suite is missing from {installed}. Install the package again")
