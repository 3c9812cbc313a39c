"""A fixed spread of specs/ on each real renderer, against its baseline. docs/backends.md runs all of it."""

import json
from importlib.util import find_spec

import pytest

from tests.support.mesa import PANDA3D, device
from tests.support.needs import REPOSITORY, require
from tests.support.projects import Project

BASELINES = REPOSITORY / "baselines"


# The strides are prime, so that they do not fall in step with a matrix.
@pytest.mark.parametrize(
    ("baseline", "backend", "driver", "shard"),
    [
        ("llvmpipe", "gl", "llvmpipe", "1/13"),
        ("softpipe", "gl", "softpipe", "2/17"),
        ("lavapipe", "wgpu", "llvmpipe", "3/41"),
        ("panda3d", PANDA3D, "llvmpipe", "4/43"),
    ],
    ids=["llvmpipe", "softpipe", "lavapipe", "panda3d"],
)
def test_the_suite_fails_only_where_the_baseline_says(
    tmp_path, monkeypatch, baseline, backend, driver, shard
):
    device("wgpu" if backend == "wgpu" else "gl")
    require(backend != PANDA3D or find_spec("panda3d"), "Panda3D is not installed")
    monkeypatch.setenv("GALLIUM_DRIVER", driver)
    monkeypatch.setenv("WGPUPY_WGPU_ADAPTER_NAME", driver)
    project = Project(tmp_path)
    options = ("--backend", backend, "--baseline", BASELINES / f"{baseline}.json", "--shard", shard)
    called = project.python("-m", "harness", "conform", *options, "--jobs", 1)
    assert called.status == 0, called.output
    assert driver in project.results()["driver"]
    statuses = list(project.statuses().values())
    assert statuses.count("pass") > len(statuses) / 2


@pytest.mark.parametrize("path", sorted(BASELINES.glob("*.json")), ids=lambda path: path.stem)
def test_every_known_failure_has_its_cause_traced(path):
    cases = json.loads(path.read_text(encoding="utf-8"))["cases"]
    assert [
        name for name, known in cases.items() if known["status"] != "unsupported" and not known.get("reason")
    ] == []
