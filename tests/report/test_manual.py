"""docs/report.md shows what the product prints, and names every field that it stores."""

import json
import re

import pytest

from harness.report.results import CaseResult, Results
from tests.support.case_files import write
from tests.support.needs import REPOSITORY
from tests.support.projects import harness
from tests.support.reports import run_changed

MANUAL = (REPOSITORY / "docs/report.md").read_text(encoding="utf-8")


def block(language, start):
    return re.search(rf"```{language}\n({re.escape(start)}.*?)```", MANUAL, re.DOTALL)[1]


def fields(heading):
    table = MANUAL.partition(f"| {heading} |")[2].partition("\n\n")[0]
    return {name for row in table.split("\n")[2:] for name in re.findall(r"`(\w+)`", row.split("|")[1])}


def test_the_example_of_explain_is_what_it_prints(tmp_path):
    write(tmp_path, {"specs/pane.yaml": block("yaml", "target:")})
    command, _, printed = block("console", "$ harness explain").partition("\n")
    arguments = command.split()[2:]
    assert harness(tmp_path, *arguments).stdout == printed
    found = json.loads(harness(tmp_path, *arguments, "--json").stdout)
    assert set(found["fragments"][0]) == fields("Field of a fragment")


def test_the_example_of_a_summary_is_what_a_run_writes(tmp_path):
    pane = block("yaml", "target:")
    broken = pane.replace("[1, 0, 0, 1]}", "[1, 0, 0, 1], Cull: Front}")
    report = run_changed(tmp_path, {"pane.yaml": pane}, {"pane.yaml": broken})
    shown = block("markdown", "## Render state").splitlines()
    written = (report / "summary.md").read_text().splitlines()
    for example, line in zip(shown, written, strict=True):
        assert line.startswith(example.removesuffix(" ... |"))


@pytest.mark.parametrize(
    ("heading", "stored"), [("Field of the run", Results), ("Field of a case", CaseResult)]
)
def test_every_stored_field_is_described(heading, stored):
    assert fields(heading) == set(stored.__struct_fields__) - {"thumbnail"}
