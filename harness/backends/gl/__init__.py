"""The `gl` backend: OpenGL on EGL, with no display."""

from harness.backends.gl.backend import OpenGL

__all__ = ["OpenGL"]
