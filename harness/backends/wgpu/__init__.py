"""The `wgpu` backend: WebGPU on Vulkan, Metal or Direct3D 12."""

from harness.backends.wgpu.backend import WebGPU

__all__ = ["WebGPU"]
