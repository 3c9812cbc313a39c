"""Collects case files as pytest tests."""
