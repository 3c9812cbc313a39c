"""A user's project in a temporary folder, and the `harness` command run in it."""

import json
import os
import subprocess
import sys
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent

from click.testing import CliRunner, Result

from harness.cli import cli
from rasterizer.cache import kernel_folder
from tests.support.needs import REPOSITORY

_KERNELS = {"NUMBA_CACHE_DIR": str(kernel_folder().parents[1])}
"""Found now, since pytester moves the home folder, and each test would compile them again."""


def quad(state: str = "Color: [1, 0, 0, 1]", rest: str = "") -> str:
    """A case file whose one quad covers the middle 4 x 4 of 8 x 8 pixels."""
    return f"target: {{size: [8, 8]}}\nobjects:\n  - scale: 0.5\n    state: {{{state}}}\n{dedent(rest)}\n"


RED = quad()
GREEN = quad("Color: [0, 1, 0, 1]")


def shades(count: int, rest: str = "") -> str:
    """A file of `count` cases, each of another colour."""
    values = ", ".join(f"{step / count:.5f}" for step in range(1, count + 1))
    return quad('Color: "($r, 1, 0, 1)"', f"matrix: {{r: [{values}]}}\n{dedent(rest)}")


def harness(folder: Path, *arguments: object) -> Result:
    """Runs the command in this process. An exception that would be a traceback fails the test."""
    with chdir(folder):
        return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


@dataclass(frozen=True)
class Called:
    status: int
    output: str


@dataclass(frozen=True)
class Project:
    folder: Path

    def __truediv__(self, relative: str) -> Path:
        return self.folder / relative

    def write(self, relative: str, text: str) -> Path:
        path = self / relative
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(dedent(text), encoding="utf-8")
        return path

    def specs(self, **files: str) -> "Project":
        """Writes `specs/<name>.yaml`. Two underscores in a name stand for a slash."""
        for name, text in files.items():
            self.write(f"specs/{name.replace('__', '/')}.yaml", text)
        return self

    def harness(self, *arguments: object) -> Called:
        result = harness(self.folder, *arguments)
        return Called(result.exit_code, result.output)

    def run(self, *options: object) -> Called:
        return self.harness("run", "specs", *options)

    def start(self, *python_arguments: object, **options) -> subprocess.Popen:
        """Starts Python in a process of its own, with both output streams in `stdout`."""
        return subprocess.Popen(
            [sys.executable, *map(str, python_arguments)],
            cwd=self.folder,
            env=os.environ | _KERNELS | {"PYTHONPATH": os.pathsep.join([str(REPOSITORY), str(self.folder)])},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            **options,
        )

    def python(self, *python_arguments: object) -> Called:
        process = self.start(*python_arguments)
        output, _ = process.communicate(timeout=300)
        return Called(process.returncode, output)

    def results(self, report: str = "reports") -> dict:
        return json.loads((self / report / "results.json").read_text(encoding="utf-8"))

    def statuses(self, report: str = "reports") -> dict[str, str]:
        return {case["id"]: case["status"] for case in self.results(report)["cases"]}

    def message(self, case_id: str) -> str:
        return next(case["message"] for case in self.results()["cases"] if case["id"] == case_id)

    def verdicts(self, report: str = "reports") -> list[dict]:
        """The cases of results.json, without what differs from run to run."""
        return [{**case, "seconds": 0} for case in self.results(report)["cases"]]

    def files(self, relative: str) -> dict[str, bytes]:
        top = self / relative
        return {
            path.relative_to(top).as_posix(): path.read_bytes() for path in top.rglob("*") if path.is_file()
        }

    def install_fragile_backend(self) -> None:
        """A plug-in, for where this folder is on the path. It dies on a case with `boom` in its id."""
        self.write("fragile-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: fragile\nVersion: 1\n")
        self.write("fragile-1.dist-info/entry_points.txt", "[harness.backends]\nfragile = fragile:Fragile\n")
        self.write(
            "fragile.py",
            """
            import os
            from harness.backends.reference import Reference

            class Fragile(Reference):
                name = "fragile"

                def render(self, scene, label):
                    if "boom" in label:
                        os._exit(7)
                    return super().render(scene, label)
            """,
        )
