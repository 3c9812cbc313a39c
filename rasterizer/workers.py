"""Threads, and the scratch memory that each needs."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray

from rasterizer.bytecode.layout import GROUPS, WIDTH
from rasterizer.kernels.clipping import CORNER_SIZE
from rasterizer.kernels.data import GROUP, MAX_CORNERS, Records, Words

Scratch = tuple[Words, Records, NDArray[np.float64], NDArray[np.float64], Words]
"""Registers, groups, the varyings' planes, two polygons and the pieces of a clipped triangle."""


class Workers:
    """Serves one draw at a time."""

    def __init__(self, threads: int = 1) -> None:
        self.threads = max(threads, 1)
        self._pool: ThreadPoolExecutor | None = None
        self._scratch: dict[int, Scratch] = {}

    def scratch(self, worker: int, register_words: int, varyings: int) -> Scratch:
        kept = self._scratch.get(worker)
        if kept is None or len(kept[0]) < register_words or len(kept[2]) < varyings:
            kept = self._scratch[worker] = (
                _aligned(max(register_words, 1 << 15)),
                np.zeros(GROUPS, GROUP),
                np.zeros((max(varyings, 64), 3)),
                np.zeros((2, MAX_CORNERS, CORNER_SIZE)),
                np.zeros((MAX_CORNERS, 3), np.int32),
            )
        return kept

    def all_succeed(self, task: Callable[[int], bool], count: int) -> bool:
        """Runs `task(0)` to `task(count - 1)` at once."""
        if count == 1:
            return task(0)
        self._pool = self._pool or ThreadPoolExecutor(self.threads - 1, "rasterizer")
        others = [self._pool.submit(task, worker) for worker in range(1, count)]
        try:
            mine = task(0)
        finally:
            theirs = [other.result() for other in others]
        return mine and all(theirs)

    def close(self) -> None:
        if self._pool is not None:
            self._pool.shutdown()
            self._pool = None


def _aligned(words: int) -> Words:
    """A group that straddles two cache lines is twice as slow to store."""
    roomy = np.zeros(words + WIDTH, np.int32)
    return roomy[-roomy.ctypes.data // roomy.itemsize % WIDTH :][:words]
