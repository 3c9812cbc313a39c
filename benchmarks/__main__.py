"""Measures speed and scale, and prints the table of docs/performance.md.

python -m benchmarks [drawing | process]
"""

import os
import sys
from collections.abc import Iterator

from benchmarks import drawing, process
from benchmarks.rows import HEADER, Row
from benchmarks.workloads import WORKLOADS


def drawing_rows() -> Iterator[Row]:
    for workload in WORKLOADS:
        for cores in sorted({1, os.cpu_count() or 1}):
            yield from drawing.race(workload, cores)


def main() -> None:
    parts = {"drawing": drawing_rows, "process": process.rows}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    print(HEADER)
    for part in sys.argv[1:] or parts:
        for row in parts[part]():
            print(row, flush=True)


if __name__ == "__main__":
    main()
