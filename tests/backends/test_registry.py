"""Backends by name, and plug-ins by entry point."""

import sys

import pytest

from harness.backends.registry import open_backend
from harness.errors import HarnessError
from tests.support.in_process import judged, statuses
from tests.support.projects import Project

BLANK = "target: {size: [2, 2]}\nobjects: [{state: {Cull: Front}}]\nexpect: {drawn: 0}"
PLUG_INS = """
import numpy as np
from harness.plugin import Backend, Capabilities, Frame

class Blank(Backend):
    capabilities = Capabilities(buffers=frozenset({"color"}))

    def __init__(self, argument="no argument"):
        self.driver = argument

    def render(self, scene, label):
        if "raises" in label:
            raise KeyError("lost device")
        size = (1, 1) if "small" in label else (scene.target.height, scene.target.width)
        return Frame(np.full((*size, 4), (0, 0, 0, 255), np.uint8))

def broken():
    raise OSError("no licence")
"""


@pytest.fixture
def project(tmp_path, monkeypatch):
    project = Project(tmp_path).specs(a=BLANK)
    project.write("mine.py", PLUG_INS)
    project.write("mine-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: mine\nVersion: 1\n")
    entries = ["blank = mine:Blank", "broken = mine:broken", "gone = nowhere:Gone", "text = builtins:str"]
    project.write("mine-1.dist-info/entry_points.txt", "\n".join(["[harness.backends]", *entries]))
    monkeypatch.syspath_prepend(tmp_path)
    yield project
    sys.modules.pop("mine", None)


@pytest.mark.parametrize(("backend", "driver"), [("blank", "no argument"), ("blank:gpu:1", "gpu:1")])
def test_a_plug_in_is_found_by_its_entry_point_and_gets_its_argument(project, backend, driver):
    with open_backend(backend) as opened:
        assert (opened.name, opened.driver) == ("blank", driver)


def test_a_plug_in_s_exception_or_wrong_frame_is_that_case_s_error(project):
    verdicts = judged(project.specs(raises=BLANK, small=BLANK), "blank")
    assert statuses(verdicts) == {"a": "pass", "raises": "error", "small": "error"}
    assert "lost device" in verdicts["raises"].message


@pytest.mark.parametrize(
    ("backend", "words"),
    [
        ("blanc", "Did you mean blank?"),
        ("exec", "exec:COMMAND"),
        ("images:", "images:DIR"),
        ("broken", "did not start: OSError: no licence"),
        ("gone", "No module named 'nowhere'"),
        ("text", "not a Backend"),
    ],
)
def test_a_backend_that_cannot_be_opened_says_why(project, backend, words):
    with pytest.raises(HarnessError) as raised:
        open_backend(backend)
    assert words in raised.value.text
