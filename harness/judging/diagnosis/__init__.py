"""Explains a wrong picture by finding a single change with which the reference draws the same."""

from harness.judging.consensus import Diagnosis
from harness.judging.diagnosis.search import diagnose, diagnose_golden

__all__ = ["Diagnosis", "diagnose", "diagnose_golden"]
