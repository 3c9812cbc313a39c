"""Collects case files as pytest tests.

pytest loads this module in every project where the package is installed, so it imports the rest only when it
meets a case file.
"""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from harness.pytest_plugin.reports import Reports

_SUFFIXES = (".yaml", ".yml")


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini(
        "harness_specs", "Folders of render-state cases (default: specs/ beside goldens/)", type="paths"
    )
    group = parser.getgroup("harness", "render-state cases")
    group.addoption(
        "--harness-update", action="store_true", help="Write the goldens that are missing or differ."
    )
    group.addoption("--harness-backend", metavar="B", default="reference", help="The renderer to judge.")
    group.addoption("--harness-name", metavar="N", help="The key for xfail and skip.")
    group.addoption("--harness-baseline", metavar="FILE", help="Known failures.")
    group.addoption("--harness-report", metavar="DIR", help="Where the report goes.")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix.lower() not in _SUFFIXES:
        return None
    if (folder := _case_folder(file_path, parent.config)) is None:
        return None
    from harness.pytest_plugin.items import collect_file

    return collect_file(file_path, folder, parent)


def _case_folder(path: Path, config: pytest.Config) -> Path | None:
    """The folder of cases that a YAML file lies in, if any."""
    if configured := config.getini("harness_specs"):
        folders = (Path(os.path.normpath(folder)) for folder in configured)
        return next((folder for folder in folders if folder in path.parents), None)
    specs = next((folder for folder in path.parents if folder.name == "specs"), None)
    return specs if specs and (specs.parent / "goldens").is_dir() else None


def _unvisited_folders(config: pytest.Config) -> list[str]:
    """The folders of cases that plain `pytest` would pass over, as it does when `testpaths` omits them."""
    here = config.invocation_params.dir
    if config.args_source is pytest.Config.ArgsSource.ARGS or here != config.rootpath:
        return []
    folders = config.getini("harness_specs") or ([here / "specs"] if (here / "goldens").is_dir() else [])
    visited = [Path(os.path.normpath(here / argument)) for argument in config.args]
    return [
        str(folder)
        for folder in (Path(os.path.normpath(each)) for each in folders)
        if folder.is_dir() and not any(folder.is_relative_to(each) for each in visited)
    ]


class _Listener:
    """Gathers results where pytest reports them: under xdist, that is not where the cases run."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._reports: Reports | None = None
        self._crashed: set[str] = set()
        self._summary: list[str] = []

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        # pytest keeps its reports, which must not keep the evidence in memory.
        if (parcel := vars(report).pop("harness_parcel", None)) is not None:
            from harness.pytest_plugin.reports import Reports

            self._reports = self._reports or Reports(self._config)
            self._reports.take(parcel)
        elif report.failed and report.fspath.lower().endswith(_SUFFIXES):
            self._crashed.add(report.nodeid.partition("::")[2])

    def pytest_sessionfinish(self) -> None:
        if self._reports:
            self._summary += self._reports.write(self._crashed)

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        for line in self._summary:
            terminalreporter.write_line(line)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "harness: a render-state case")
    for folder in config.getini("harness_specs"):
        if not folder.is_dir():
            raise pytest.UsageError(f"harness_specs names {folder}, which is not a folder")
    config.args += _unvisited_folders(config)
    # Under xdist a worker's listener would take the outcomes off the reports before they are sent.
    if not hasattr(config, "workerinput"):
        config.pluginmanager.register(_Listener(config), "harness-reports")
