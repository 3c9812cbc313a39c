"""Measurements. `python -m benchmarks` runs those of speed and scale; docs/performance.md has the method."""
