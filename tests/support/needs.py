"""Skips that are failures in CI, where everything must be installed."""

import os
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]
SHARED = REPOSITORY.parent / "shared"
"""Other people's published shaders, which cannot be committed. Their tests skip without them, even in CI."""


def require(condition, reason):
    if condition:
        return
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)
