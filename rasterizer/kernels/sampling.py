"""Texture filtering: (u, v, face, level) in, a colour out."""

from collections.abc import Callable, Sequence

from rasterizer.bytecode.layout import WIDTH
from rasterizer.kernels.data import Machine
from rasterizer.kernels.jit import kernel
from rasterizer.kernels.operations import read_floats, write
from rasterizer.simd.bridge import Memory, lanewise
from rasterizer.simd.lanes import (
    Lanes,
    at_least,
    at_most,
    by_case,
    ceil,
    clamp,
    floats,
    floor,
    from_bits,
    ints,
    round_even,
    select,
)
from rasterizer.simd.memory import gather, gather_pairs
from rasterizer.texture import Filter, Wrap

SAMPLE_SIZE = 10

_SUBTEXELS = 4096.0
"""Positions snap to these, so that a texel's centre reads that texel exactly, whatever the texture's size."""


@kernel
def sample(machine: Machine, at: int, count: int) -> None:
    code, registers, texels = machine.code, machine.registers, machine.texels
    unit = machine.units[code[at + 1]]
    wraps = unit.wrap_u, unit.wrap_v
    two_levels = unit.filter == Filter.TRILINEAR and unit.levels > 1
    for lane in range(0, count, WIDTH):
        uv = read_floats(registers, code[at + 6], lane), read_floats(registers, code[at + 7], lane)
        face = ints(clamp(read_floats(registers, code[at + 8], lane), 0, unit.faces - 1))
        exact = clamp(read_floats(registers, code[at + 9], lane), 0, unit.levels - 1)
        level = floor(exact) if two_levels else _nearest(exact)
        color: Sequence[Lanes] = (exact, exact, exact, exact)
        for turn in range(2 if two_levels else 1):
            start, size = _level(texels, unit.start, (unit.width, unit.height), unit.levels, level + turn)
            place = (start, face, unit.faces, unit.is_float)
            if unit.filter == Filter.POINT:
                found = _point(texels, place, size, uv, wraps)
            else:
                found = _bilinear(texels, place, size, uv, wraps)
            color = _mix(color, found, exact - level) if turn else found
        write(registers, code[at + 2], lane, color[0])
        write(registers, code[at + 3], lane, color[1])
        write(registers, code[at + 4], lane, color[2])
        write(registers, code[at + 5], lane, color[3])


@lanewise
def _nearest(level: Lanes) -> Lanes:
    return ceil(level + 0.5) - 1.0


@lanewise
def _mix(a: list[Lanes], b: list[Lanes], weight: Lanes) -> list[Lanes]:
    return [_lerp(first, second, weight) for first, second in zip(a, b, strict=True)]


def _lerp(a: Lanes, b: Lanes, weight: Lanes) -> Lanes:
    return a + (b - a) * weight


@lanewise
def _level(
    texels: Memory, start: Lanes, size: list[Lanes], levels: Lanes, level: Lanes
) -> tuple[Lanes, list[Lanes]]:
    """Where each lane's mip level starts, and its width and height."""

    def mipmapped() -> list[Lanes]:
        index = at_most(ints(level), levels - 1)
        return [gather(texels, index + start) + start, *(at_least(side >> index, 1) for side in size)]

    first, *sides = by_case(levels, {1: lambda: [ints(start + levels), *map(ints, size)], 2: mipmapped})
    return first, sides


def _wrapped(coordinate: Lanes, wrap: Lanes) -> Lanes:
    """In 0..1, where a clamp to the edge finishes the job."""

    def mirrored() -> list[Lanes]:
        folded = coordinate - floor(coordinate * 0.5) * 2.0
        return [select(folded > 1.0, 2.0 - folded, folded)]

    cases = {Wrap.REPEAT: lambda: [coordinate - floor(coordinate)], Wrap.CLAMP: lambda: [coordinate]}
    return by_case(wrap, cases | {Wrap.MIRROR: mirrored})[0]


def _texel_positions(size: list[Lanes], uv: list[Lanes], wraps: list[Lanes], centered: bool) -> list[Lanes]:
    """In texels. With `centered`, whole numbers are texel centres, and the padding may be the next texel."""
    positions = []
    for side, coordinate, wrap in zip(map(floats, size), uv, wraps, strict=True):
        position = _wrapped(coordinate, wrap) * side
        if centered:
            position = round_even((position - 0.5) * _SUBTEXELS) * (1 / _SUBTEXELS)
        repeats = wrap == Wrap.REPEAT
        position = select(repeats, select(position < 0.0, position + side, position), position)
        last = select(repeats, side - 1 / _SUBTEXELS, side - 1.0) if centered else side - 1.0
        positions.append(clamp(position, 0.0, last))
    return positions


def _channels(
    place: list[Lanes],
    size: list[Lanes],
    cell: list[Lanes],
    fetch: Callable[[Lanes], list[Lanes]],
    combine: Callable[[list[Lanes]], Lanes],
) -> list[Lanes]:
    """Fetches the words round a texel, and combines them into each channel."""
    start, face, faces, is_float = place
    pitch, rows = size[0] + 1, size[1] + 1
    index = start + (face * rows + at_most(cell[1], size[1] - 1)) * pitch + at_most(cell[0], size[0] - 1)

    def packed() -> list[Lanes]:
        words = fetch(index)
        return [combine([floats((word >> 8 * c) & 255) for word in words]) / 255.0 for c in range(4)]

    def planar() -> list[Lanes]:
        planes = [fetch(index + pitch * rows * faces * c) for c in range(4)]
        return [combine([from_bits(word) for word in words]) for words in planes]

    return by_case(is_float, {0: packed, 1: planar})


@lanewise
def _point(
    texels: Memory,
    place: list[Lanes],
    size: list[Lanes],
    uv: list[Lanes],
    wraps: list[Lanes],
) -> list[Lanes]:
    cell = [ints(position) for position in _texel_positions(size, uv, wraps, centered=False)]
    return _channels(place, size, cell, lambda index: [gather(texels, index)], lambda values: values[0])


@lanewise
def _bilinear(
    texels: Memory,
    place: list[Lanes],
    size: list[Lanes],
    uv: list[Lanes],
    wraps: list[Lanes],
) -> list[Lanes]:
    x, y = _texel_positions(size, uv, wraps, centered=True)
    across, up = x - floor(x), y - floor(y)

    def fetch(index: Lanes) -> list[Lanes]:
        return [*gather_pairs(texels, index), *gather_pairs(texels, index + size[0] + 1)]

    def combine(values: list[Lanes]) -> Lanes:
        a, b, c, d = values
        return _lerp(_lerp(a, b, across), _lerp(c, d, across), up)

    return _channels(place, size, [ints(x), ints(y)], fetch, combine)
