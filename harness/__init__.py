"""Conformance and regression tests for render state."""
