"""The HLSL and Cg front end: `preprocess`, then `parse`, then `compile_shader`."""

from harness.hlsl.interface import Compiled, DeclaredTexture, DeclaredUniform
from harness.hlsl.syntax import Module
from harness.hlsl.tokens import Source

__all__ = ["Compiled", "DeclaredTexture", "DeclaredUniform", "Module", "Source"]
