"""Where compiled kernels are kept.

numba's own cache notices only the file that holds a function, and not its bounds-check setting. So ours is a
folder named for all that the machine code depends on. It lies with the user's caches, not in the package,
which may be read-only.
"""

import atexit
import hashlib
import importlib.util
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

_SETTINGS = ("NUMBA_BOUNDSCHECK", "NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_OPT", "NUMBA_ENABLE_AVX")
_SOURCES = ("*.py", "bytecode/layout.py", "kernels/*.py", "simd/*.py")


@cache
def kernel_folder() -> Path:
    """The first place that has the kernels or can take them; failing all, one that lasts for this process."""
    name = _fingerprint()
    for home in _homes():
        folder = home / "renderstate-harness" / name
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError:
            continue
        if os.access(folder, os.W_OK) or any(folder.glob("*.nbc")):
            return folder
    home = Path(tempfile.mkdtemp(prefix="renderstate-harness-"))
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    os.environ["NUMBA_CACHE_DIR"] = str(home)  # so that this process's workers need not compile again
    folder = home / "renderstate-harness" / name
    folder.mkdir(parents=True)
    return folder


def _homes() -> Iterator[Path]:
    for variable in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA"):
        if chosen := os.environ.get(variable):
            yield Path(chosen)
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (Path.home raises where there is none)
    if home.is_absolute():
        yield home / ("Library/Caches" if sys.platform == "darwin" else ".cache")


def _fingerprint() -> str:
    package = Path(__file__).parent
    total = hashlib.sha256(repr([sys.version, *map(os.environ.get, _SETTINGS)]).encode())
    for pattern in _SOURCES:
        for source in sorted(package.glob(pattern)):
            total.update(source.read_bytes())
    numba = importlib.util.find_spec("numba")
    if numba is not None and numba.origin is not None:
        # Its version, without the cost of importing it.
        for source in Path(numba.origin).parent.glob("_version.py"):
            total.update(source.read_bytes())
    return total.hexdigest()[:20]
