"""From a case, a shader or a material to a scene: properties, paths and inheritance resolved."""

from harness.staging.checking import FileCheck, check
from harness.staging.previews import PREVIEW_SUFFIXES, preview
from harness.staging.scenes import dependencies, stage

__all__ = ["PREVIEW_SUFFIXES", "FileCheck", "check", "dependencies", "preview", "stage"]
