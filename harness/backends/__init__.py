"""Renderers: the reference, and those that are judged against it."""
