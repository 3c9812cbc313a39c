"""One side of a race, in a process of its own: `python -m benchmarks.contender SIDE WORKLOAD CORES PICTURE`.

For each line on its input it draws the workload once, and prints the seconds that took.
"""

import os
import sys
import time

import numpy as np

from benchmarks.workloads import WORKLOADS


def main(side: str, workload: str, cores: int, picture: str) -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])
    scenes = WORKLOADS[workload]()
    if side == "reference":
        from harness.backends.reference import Reference, warm_up

        warm_up()
        reference = Reference(threads=cores)

        def run() -> np.ndarray:
            for scene in scenes:
                frame = reference.render(scene)
            return frame.color
    else:
        # On one core, llvmpipe is fastest with no threads of its own.
        os.environ.update(GALLIUM_DRIVER=side, LP_NUM_THREADS=str(cores if cores > 1 else 0))
        from benchmarks.lean_gl import LeanLoop

        loop = LeanLoop(scenes)
        assert side in loop.context.driver, loop.context.driver
        run = loop.run

    print("ready", flush=True)
    for _ in sys.stdin:
        start = time.perf_counter()
        color = run()
        print(time.perf_counter() - start, flush=True)
    np.save(picture, color)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]), sys.argv[4])
