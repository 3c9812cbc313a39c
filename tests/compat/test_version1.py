"""What the first release wrote and read must work for ever. Never edit or rewrite the files in version1/."""

import shutil
from pathlib import Path

import pytest

from tests.support.projects import Project

PASSING = [
    *(f"files/{name}" for name in ("shader", "mesh", "program", "lit")),
    *(f"state/alpha/test={name}" for name in ("Greater", "LEqual")),
    *(f"state/buffers/{name}" for name in ("plain", "no-depth", "added")),
]
STATUSES = dict.fromkeys(PASSING, "pass") | {"state/buffers/skipped": "skip"}


@pytest.fixture
def project(tmp_path):
    return Project(shutil.copytree(Path(__file__).parent / "version1", tmp_path / "suite"))


def test_its_cases_draw_its_goldens_and_its_baseline_holds(project):
    assert project.harness("run", ".", "--baseline", "baseline.json").status == 0
    assert project.statuses() == STATUSES | {"state/buffers/culled": "xfail", "state/buffers/listed": "xfail"}
    assert "wrong on purpose" in project.message("state/buffers/listed")
    assert project.results()["orphans"] == []


def test_update_finds_nothing_to_write(project):
    before = project.files("goldens")
    project.harness("run", ".", "--update")
    assert project.files("goldens") == before


def test_the_depth_in_its_goldens_is_still_compared(project):
    shutil.copy(project / "goldens/state/buffers/plain.zs", project / "goldens/state/buffers/no-depth.zs")
    assert project.harness("run", ".", "-k", "no-depth").status == 1
    assert "16 of 64 pixels differ from the golden in depth" in project.message("state/buffers/no-depth")


def test_its_results_can_be_merged(project):
    assert project.harness("merge", "_shard1", "_shard2").status == 0
    assert project.statuses() == STATUSES
