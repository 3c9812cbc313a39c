"""`harness init`: a suite that passes as soon as it is written."""

from harness.scaffold.examples import write_examples
from harness.scaffold.site import Site
from harness.scaffold.unity_cases import unity_files, write_unity_cases

__all__ = ["Site", "unity_files", "write_examples", "write_unity_cases"]
