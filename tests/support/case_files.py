"""Case files for tests of the reader."""

from pathlib import Path
from textwrap import dedent

import pytest

from harness.cases.casefile import cases_from_text
from harness.cases.model import Case
from harness.cases.nodes import ListNode, Scalar
from harness.errors import InputError


def cases(text: str) -> list[Case]:
    return cases_from_text(dedent(text).lstrip("\n"))


def case(text: str) -> Case:
    (only,) = cases(text)
    return only


def refusal(text: str) -> str:
    with pytest.raises(InputError) as raised:
        cases(text)
    return str(raised.value)


def write(folder: Path, files: dict[str, str]) -> None:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(dedent(text).lstrip("\n"), encoding="utf-8")


def plain(node):
    """The tree as strings, lists and dicts."""
    if isinstance(node, Scalar):
        return node.text
    if isinstance(node, ListNode):
        return [plain(item) for item in node.items]
    return {key.text: plain(value) for key, value in node.entries}
