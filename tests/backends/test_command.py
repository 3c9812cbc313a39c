"""`exec:COMMAND`: whatever the engine does costs one case, and is never a pass."""

import json
import shlex
import sys

import pytest

from tests.support.needs import REPOSITORY
from tests.support.projects import Project

RED = """
target: {size: [4, 4]}
objects: [{state: {Color: [1, 0, 0, 1]}}]
expect: {pixels: [{color: [1, 0, 0, 1], depth: 0.5}]}
"""


def toy(**capabilities):
    script = REPOSITORY / "tests/support/toy_engine.py"
    return "exec:" + shlex.join(
        [sys.executable, "-S", str(script), json.dumps({"protocol": 1} | capabilities)]
    )


def run(project, **capabilities):
    return project.run("--backend", toy(**capabilities), "--jobs", 1)


def requests(project):
    """Each is a process id and a scene's id."""
    return [line.split() for line in (project / "requests.log").read_text().splitlines()]


def test_one_process_draws_every_case_and_the_report_names_it(tmp_path):
    project = Project(tmp_path).specs(a=RED, b=RED)
    assert run(project, name="toy", driver="Toy 2.0", buffers=["depth"]).status == 0
    assert project.statuses() == {"a": "pass", "b": "pass"}
    assert len({process for process, _ in requests(project)}) == 1
    assert (project.results()["backend"], project.results()["driver"]) == ("toy", "Toy 2.0")


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("crash", "error", "exited with status 1 before it sent its reply (its last output: out of video"),
        ("hang", "error", "timed out"),
        ("garbled", "error", "the reply is garbled"),
        ("stale", "error", "the reply is garbled"),
        ("lazy", "error", "is missing"),
        ("short", "error", "has the wrong size"),
        ("error", "error", "no such blend"),
        ("unsupported", "unsupported", "no such blend"),
        ("deep", "fail", "depth is 0.75"),
        ("chatty", "pass", ""),
    ],
)
def test_a_misbehaving_engine_costs_only_the_case_in_hand(tmp_path, name, status, words):
    project = Project(tmp_path).specs(**{"a": RED, f"m-{name}": RED, "z": RED})
    called = run(project, buffers=["depth"], timeout=3 if name == "hang" else 60)
    assert project.statuses() == {"a": "pass", f"m-{name}": status, "z": "pass"}
    assert words in project.message(f"m-{name}")
    assert called.status == {"error": 2, "fail": 1}.get(status, 0)


def test_other_output_is_logged_without_its_control_characters(tmp_path, caplog):
    run(Project(tmp_path).specs(chatty=RED))
    assert {"engine: starting up", 'engine: {"fps": 60}', "engine: \ufffd??[31m"} <= set(caplog.messages)


def test_a_buffer_that_is_not_declared_is_unchecked(tmp_path):
    project = Project(tmp_path).specs(deep=RED, only=RED.replace("{color: [1, 0, 0, 1], depth", "{depth"))
    run(project)
    assert project.statuses() == {"deep": "pass", "only": "unsupported"}
    assert "unchecked: pixels (depth is not returned)" in project.message("deep")


def test_a_scene_that_needs_what_the_engine_lacks_is_not_sent(tmp_path):
    project = Project(tmp_path).specs(a=RED, b=RED.replace("{Color", "{Blend: One One, Color"))
    assert run(project, lacks=["blend"]).status == 0
    assert project.statuses() == {"a": "pass", "b": "unsupported"}
    assert [name for _, name in requests(project)] == ["a"]


@pytest.mark.parametrize(("redraws", "status"), [(True, "fail"), (False, "unsupported")])
def test_invariants_are_drawn_by_the_engine(tmp_path, redraws, status):
    text = "objects: [{state: {Color: [1, 0, 0, 1]}}, {state: {Color: [0, 1, 0, 1]}}]\n"
    project = Project(tmp_path).specs(a=text + "expect: {invariants: [never-draws-nothing]}")
    run(project, redraws=redraws)
    assert project.statuses() == {"a": status}
    assert any(name.startswith("a@never-draws-nothing.") for _, name in requests(project)) == redraws


@pytest.mark.parametrize(
    ("backend", "words"),
    [
        ("exec:no-such-engine --fast", "cannot start `no-such-engine --fast`"),
        ("exec:engine 'open", "cannot start"),
        (
            f"exec:{shlex.quote(sys.executable)} -S -c pass",
            "exited with status 0 before it sent its capabilities",
        ),
        (toy(protocol=2), "speaks protocol 2"),
        (toy(lacks=["stencel"]), "stencil"),
        (toy(buffer=["depth"]), "unknown field `buffer`"),
        (toy(conventions={"clip_z": "reversed"}), "clip_z"),
    ],
)
def test_an_engine_that_cannot_start_is_a_wrong_call(tmp_path, backend, words):
    called = Project(tmp_path).specs(a=RED).run("--backend", backend, "--jobs", 1)
    assert called.status == 2
    assert words in called.output


def test_the_environment_s_timeout_must_be_a_number(tmp_path, monkeypatch):
    monkeypatch.setenv("HARNESS_EXEC_TIMEOUT", "soon")
    called = run(Project(tmp_path).specs(a=RED))
    assert called.status == 2
    assert "HARNESS_EXEC_TIMEOUT is 'soon'" in called.output
