"""Turns a verdict into a result and the files that back it. This runs wherever the case ran."""

from collections import Counter
from pathlib import Path

import msgspec

from harness.cases.model import Case
from harness.errors import HarnessError
from harness.judging.golden_checks import GOLDEN
from harness.judging.verdict import Status, Verdict
from harness.png import encode_png
from harness.report.differences import diff_image, pixel_counts
from harness.report.dossier import Dossier, dossier, error_dossier, pictured_checks
from harness.report.frames import COLOR_FILE, DEPTH_STENCIL_FILE, depth_stencil_png, frame_hash
from harness.report.layout import DOSSIER_FILE, as_script, case_folder
from harness.report.pictures import FAST
from harness.report.results import CaseResult, CheckResult, PixelCounts, Review
from harness.report.thumbnails import CELL, TILE, thumbnail
from harness.scene.digest import digest

Files = dict[str, bytes]
"""By path below the report's folder."""

MOST_TRACED = {Status.FAIL: 500, Status.XPASS: 100, Status.NEW: 100, Status.XFAIL: 100, Status.UPDATED: 25}
"""For how many cases of each status one process traces the passes."""
MOST_BYTES = 256 * 2**20
"""Once a process has made this much evidence, it keeps the PNG files alone."""

_RUN_ALONE = "Run the case alone to see them."


class Recorder:
    """Records the cases of one process, and bounds the evidence that they add up to."""

    def __init__(self, suite_root: Path, backend_name: str) -> None:
        self._suite_root = suite_root
        self._is_reference = backend_name == "reference"
        self._seen: Counter[Status] = Counter()
        self._bytes = 0

    def record(self, case: Case, verdict: Verdict, seconds: float = 0.0) -> tuple[CaseResult, Files]:
        result = CaseResult(
            id=case.id,
            status=verdict.status,
            message=verdict.message,
            cause=verdict.cause,
            description=case.description,
            tags=case.tags,
            file=self._below_root(case.path),
            matrix=dict(case.cell),
            checks=tuple(
                CheckResult(check.name, check.outcome, check.message)
                for check in verdict.checks
                if check.outcome != "pass"
            ),
            fits=verdict.fits,
            pixels=_pixels(verdict),
            warnings=verdict.warnings,
            seconds=round(seconds, 4),
            review=self._review(verdict),
            thumbnail=thumbnail(verdict.frame.color, CELL if case.cell else TILE) if verdict.frame else b"",
        )
        if verdict.status is not Status.ERROR and verdict.status not in MOST_TRACED:
            return result, {}
        if self._is_one_of_many_first_goldens(verdict):
            return result, {}
        files = _images(verdict)
        if result.review and verdict.frame:
            files[DEPTH_STENCIL_FILE] = depth_stencil_png(verdict.frame)
        files[DOSSIER_FILE] = as_script(self._dossier(case, verdict))
        return self._attach(result, files)

    def record_unusable(self, case_id: str, error: HarnessError) -> tuple[CaseResult, Files]:
        """For a file that could not be read as cases."""
        result = CaseResult(case_id, Status.ERROR, str(error), cause="a file cannot be used")
        return self._attach(result, {DOSSIER_FILE: as_script(error_dossier(result.message))})

    def _is_one_of_many_first_goldens(self, verdict: Verdict) -> bool:
        """Such a case has no older picture to compare with, and its golden shows all there is."""
        is_past_limit = (
            verdict.status is Status.UPDATED and self._seen[Status.UPDATED] >= MOST_TRACED[Status.UPDATED]
        )
        return is_past_limit and not any(check.expected for check in verdict.checks)

    def _below_root(self, path: Path) -> str:
        return path.as_posix().removeprefix(self._suite_root.as_posix().rstrip("/") + "/")

    def _review(self, verdict: Verdict) -> Review | None:
        if not self._is_reference or verdict.status not in (Status.FAIL, Status.NEW):
            return None
        wrong = [check.name for check in verdict.checks if check.outcome in ("fail", "new")]
        if wrong != [GOLDEN] or verdict.scene is None or verdict.frame is None:
            return None
        return Review(digest(verdict.scene), frame_hash(verdict.frame))

    def _dossier(self, case: Case, verdict: Verdict) -> Dossier:
        if self._bytes > MOST_BYTES:
            return Dossier(cuts=[f"The run has too much evidence to keep every case's buffers. {_RUN_ALONE}"])
        self._seen[verdict.status] += 1
        is_past_limit = self._seen[verdict.status] > MOST_TRACED.get(verdict.status, 0)
        found = dossier(case, verdict, with_trace=not is_past_limit)
        if is_past_limit and found.comparisons:
            found.cuts.append(f"The run has too many such cases to keep the passes of each. {_RUN_ALONE}")
        return found

    def _attach(self, result: CaseResult, files: Files) -> tuple[CaseResult, Files]:
        folder = case_folder(result.id)
        placed = {f"{folder}/{name}": data for name, data in files.items()}
        self._bytes += sum(map(len, placed.values()))
        return msgspec.structs.replace(result, files=tuple(placed)), placed


def _pixels(verdict: Verdict) -> PixelCounts | None:
    compared = (check.difference for check in verdict.checks if check.name in (GOLDEN, "reference"))
    return next(map(pixel_counts, filter(None, compared)), None)


def _images(verdict: Verdict) -> Files:
    """The first check's pictures, as files that any viewer opens."""
    checks = pictured_checks(verdict)
    if not checks or checks[0].actual is None:
        return {}
    check, actual = checks[0], checks[0].actual
    images = {}
    if check.expected:
        images["golden.png" if check.name == GOLDEN else "expected.png"] = check.expected.color
    images[COLOR_FILE] = actual.color
    if check.difference:
        images["diff.png"] = diff_image(actual, check.difference)
    return {name: encode_png(pixels, FAST) for name, pixels in images.items()}
