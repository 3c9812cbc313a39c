"""The backends that drive a real graphics API, opened once for a whole test run."""

import shlex
import sys
from functools import cache

from harness.backends.registry import open_backend
from harness.errors import BackendError
from tests.support.needs import REPOSITORY, require

DEVICES = ("gl", "wgpu")
PANDA3D = "exec:" + shlex.join([sys.executable, str(REPOSITORY / "adapters/panda3d_engine.py")])


@cache
def _opened(name):
    try:
        return open_backend(name)
    except BackendError as error:
        return error


def device(name):
    """The backend "gl" or "wgpu". Skips the test where it cannot start, and fails it in CI."""
    opened = _opened(name)
    require(not isinstance(opened, BackendError), str(opened))
    return opened
