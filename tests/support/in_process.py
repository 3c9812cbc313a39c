"""A project's cases judged on a backend in this process. The command would start a worker for each run."""

from contextlib import chdir

import harness
from harness.backends.registry import open_backend
from harness.judging.judge import judge
from harness.judging.options import JudgeOptions


def judged(project, backend):
    """The verdicts, by id. `backend` is the text after --backend."""
    with chdir(project.folder), open_backend(backend) as opened:
        options = JudgeOptions(project / "goldens")
        return {case.id: judge(case, opened, options) for case in harness.load("specs")}


def statuses(verdicts):
    return {case_id: verdict.status for case_id, verdict in verdicts.items()}
