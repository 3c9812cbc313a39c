"""Meshes and images: built in, written inline, or read from files."""
