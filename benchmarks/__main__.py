"""Measures speed and scale, and prints the table of docs/performance.md.

python -m benchmarks [drawing | process]
"""

import os
import sys
from collections.abc import Iterator

from benchmarks import process
from benchmarks.rows import HEADER, Row


def drawing_rows() -> Iterator[Row]:
    from benchmarks import drawing
    from benchmarks.workloads import WORKLOADS

    for workload in WORKLOADS:
        for cores in sorted({1, os.cpu_count() or 1}):
            yield from drawing.race(workload, cores)


def main() -> None:
    # A child's peak memory starts from its parent's, so `process` goes while this one is small.
    parts = {"process": process.rows, "drawing": drawing_rows}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    print(HEADER)
    for part in sys.argv[1:] or parts:
        for row in parts[part]():
            print(row, flush=True)


if __name__ == "__main__":
    main()
