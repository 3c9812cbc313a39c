"""From a program to the register code of its two stages."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from rasterizer.bytecode.encode import Code, encode
from rasterizer.bytecode.expand import MipFilters, expand
from rasterizer.bytecode.flatten import flatten, takes_derivatives
from rasterizer.bytecode.fuse import fuse
from rasterizer.program import (
    Attribute,
    FragmentStage,
    Interpolated,
    Program,
    System,
    TextureSlot,
    VertexStage,
)
from rasterizer.prune import operands


@dataclass(frozen=True, eq=False)
class Assembly:
    vertex: Code
    fragment: Code
    uniforms: Mapping[str, int]
    """In the order in which their values are passed."""
    textures: tuple[TextureSlot, ...]
    attributes: NDArray[np.int32]
    """A channel and a component for each of the vertex stage's inputs."""
    interpolation: NDArray[np.int32]
    reads_builtins: bool
    takes_derivatives: bool
    writes_depth: bool


@lru_cache(maxsize=512)
def assemble(program: Program, mip_filters: MipFilters) -> Assembly:
    if program.textures:
        program = expand(program, mip_filters)
    starts = list(accumulate(program.uniforms.values(), initial=0))

    def stage_code(stage: VertexStage | FragmentStage, inputs: list[Attribute] | list[Interpolated]) -> Code:
        listing = flatten(stage, inputs, dict(zip(program.uniforms, starts, strict=False)), program.textures)
        fuse(listing)
        return encode(listing, starts[-1])

    varyings = program.vertex.varyings
    attributes = list(dict.fromkeys(each for each in operands(program.vertex) if isinstance(each, Attribute)))
    return Assembly(
        stage_code(program.vertex, attributes),
        stage_code(program.fragment, [Interpolated(index) for index in range(len(varyings))]),
        program.uniforms,
        program.textures,
        np.array([(each.channel, each.component) for each in attributes], np.int32).reshape(-1, 2),
        np.array([varying.interpolation for varying in varyings], np.int32),
        reads_builtins=bool(program.builtins - {System.VERTEX_ID}),
        takes_derivatives=takes_derivatives(program.fragment),
        writes_depth=program.fragment.depth is not None,
    )
