"""Races the reference against Mesa's software drivers, in turns, on the same scenes."""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.rows import Row

ROUNDS = 15
_TARGETS = {"many-states": 2.0, "fill": 1.5, "small-triangles": 2.0, "long-program": 0.75}


class Contender:
    def __init__(self, side: str, workload: str, cores: int, folder: Path) -> None:
        self._picture = folder / f"{side}.npy"
        command = [sys.executable, "-m", "benchmarks.contender", side, workload, str(cores), self._picture]
        # An empty shader cache, as on a CI machine.
        environment = os.environ | {"MESA_SHADER_CACHE_DIR": tempfile.mkdtemp(dir=folder)}
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
        )
        if not self._process.stdout.readline():
            sys.exit(f"{side} did not start")

    def time(self) -> float:
        print(file=self._process.stdin, flush=True)
        return float(self._process.stdout.readline())

    def finish(self) -> np.ndarray:
        self._process.communicate()
        return np.load(self._picture).astype(int)


def race(workload: str, cores: int) -> Iterator[Row]:
    peers = ["llvmpipe", "softpipe"] if workload == "many-states" else ["llvmpipe"]
    with tempfile.TemporaryDirectory() as folder:
        sides = {side: Contender(side, workload, cores, Path(folder)) for side in ("reference", *peers)}
        first, *later = ({side: each.time() for side, each in sides.items()} for _ in range(ROUNDS + 1))
        pictures = {side: each.finish() for side, each in sides.items()}
    for peer in peers:
        agreeing = (abs(pictures[peer] - pictures["reference"]).max(axis=2) <= 8).mean()
        if agreeing < 0.95:
            sys.exit(f"{workload}: {peer} drew another picture; only {agreeing:.1%} of the pixels agree")

    warm = {side: statistics.median(times[side] for times in later) for side in sides}
    name = f"{workload}, {cores} core{'s' * (cores > 1)}"
    if workload == "many-states":
        yield _faster(f"{name}, first round", first, "llvmpipe", 30)
    yield _faster(name, warm, min(peers, key=warm.get), _TARGETS[workload])


def _faster(name: str, seconds: dict[str, float], peer: str, target: float) -> Row:
    times = ", ".join(f"{side} {taken * 1000:,.1f} ms" for side, taken in seconds.items())
    ratio = seconds[peer] / seconds["reference"]
    return Row(name, times, f"{ratio:.2f}x {peer}", f"{target:g}x", ratio >= target)
