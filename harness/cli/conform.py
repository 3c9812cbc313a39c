"""`harness conform`."""

from pathlib import Path
from typing import Any

import click

from harness.cases.suite import shipped_specs
from harness.cli.run import judging_options, run_paths


@click.command("conform")
@judging_options
def command(report: Path | None, **options: Any) -> None:
    """Run the conformance suite that comes with the package, on the renderer that --backend names.

    The report goes to ./reports.
    """
    raise SystemExit(run_paths([shipped_specs()], report=report or Path("reports"), **options))
