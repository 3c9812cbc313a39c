"""Surface shaders: the forward passes that `#pragma surface` stands for."""

from harness.unity.surface.passes import surface_passes

__all__ = ["surface_passes"]
