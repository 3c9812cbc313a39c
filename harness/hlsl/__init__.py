"""The HLSL and Cg front end: `preprocess`, then `parse`, then `compile_shader`."""

from harness.hlsl.compiler import compile_shader
from harness.hlsl.interface import Compiled, DeclaredTexture, DeclaredUniform
from harness.hlsl.parsing.module import parse
from harness.hlsl.preprocessor import IncludeResolver, Pragma, Preprocessed, preprocess, scan_pragmas
from harness.hlsl.syntax import Module
from harness.hlsl.tokens import Source

__all__ = [
    "Compiled",
    "DeclaredTexture",
    "DeclaredUniform",
    "IncludeResolver",
    "Module",
    "Pragma",
    "Preprocessed",
    "Source",
    "compile_shader",
    "parse",
    "preprocess",
    "scan_pragmas",
]
