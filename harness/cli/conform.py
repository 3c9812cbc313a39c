"""`harness conform`."""

from pathlib import Path
from typing import Any

import click

from harness.cli.run import judging_options, run_paths
from harness.errors import InputError

_PACKAGE = Path(__file__).parent.parent


@click.command("conform")
@judging_options
def command(report: Path | None, **options: Any) -> None:
    """Run the conformance suite that comes with the package, on the renderer that --backend names.

    The report goes to ./reports.
    """
    raise SystemExit(run_paths([shipped_specs()], report=report or Path("reports"), **options))


def shipped_specs() -> Path:
    """Inside the package when it is installed, and beside it in a checkout."""
    installed, checkout = _PACKAGE / "suite", _PACKAGE.parent
    if (installed / "specs").is_dir():
        return installed / "specs"
    if (checkout / "specs").is_dir() and (checkout / "pyproject.toml").is_file():
        return checkout / "specs"
    raise InputError(f"the conformance suite is missing from {installed}. Install the package again")
