"""Renderers: the reference, and those that are judged against it."""

REFERENCE = "reference"
"""The reference's name, as after `--backend`."""
