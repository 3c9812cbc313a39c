"""Rewrites a program into the subset that the interpreter runs.

A sample's cube face, mip level and mixing of two levels become ordinary arithmetic. Every `Sample` that is
left has the coordinates (u, v, face) and an explicit level, and reads the nearest level alone.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rasterizer.builder import Builder, Value, dot, operands_of
from rasterizer.program import (
    Block,
    Compute,
    If,
    Level,
    Loop,
    Op,
    Program,
    Sample,
    Statement,
    TextureSlot,
    Type,
    Var,
)
from rasterizer.prune import link
from rasterizer.texture import Filter

MipFilters = tuple[Filter | None, ...]
"""For each of a program's textures, its filter if it has mipmaps."""

_LAST_LEVEL = 32.0


def size_uniform(slot: TextureSlot) -> str:
    """The name under which the expanded program reads a texture's width and height."""
    return f"#size of {slot.name}"


def expand(program: Program, mip_filters: MipFilters) -> Program:
    filters = dict(zip(program.textures, mip_filters, strict=True))

    def rewrite(block: Block) -> Iterator[Statement]:
        for statement in block:
            match statement:
                case If(condition, then, otherwise):
                    yield If(condition, tuple(rewrite(then)), tuple(rewrite(otherwise)))
                case Loop(body):
                    yield Loop(tuple(rewrite(body)))
                case Sample():
                    yield from _sample(statement, filters[statement.texture])
                case _:
                    yield statement

    vertex, fragment = program.vertex, program.fragment
    return link(
        replace(vertex, body=tuple(rewrite(vertex.body))),
        replace(fragment, body=tuple(rewrite(fragment.body))),
    )


def _sample(sample: Sample, mip_filter: Filter | None) -> list[Statement]:
    code = Builder()
    coordinates = [code.value(operand) for operand in sample.coordinates]
    extra = [code.value(operand) for operand in sample.level_operands]
    if sample.level is Level.GRADIENT:
        gradients = [extra[: len(coordinates)], extra[len(coordinates) :]]
    else:
        gradients = [[each.apply(op) for each in coordinates] for op in (Op.DDX, Op.DDY)]
    face = code.value(0.0)
    if sample.texture.cube:
        face, coordinates, gradients = _on_cube_face(coordinates, gradients)

    if mip_filter is None:
        level = code.value(0.0)
    elif sample.level is Level.EXPLICIT:
        level = extra[0]
    else:
        size = code.uniform(size_uniform(sample.texture), 2)
        along_x, along_y = (
            [step * side for step, side in zip(each, size, strict=True)] for each in gradients
        )
        level = dot(along_x, along_x).apply(Op.MAX, dot(along_y, along_y)).apply(Op.LOG2) * 0.5
        if sample.level is Level.BIAS:
            level = level + extra[0]
    place = operands_of([*coordinates, face])

    def read(level: Value, targets: tuple[Var, ...]) -> list[Value]:
        code.statements.append(Sample(targets, sample.texture, place, Level.EXPLICIT, (level.operand,)))
        return [code.value(target) for target in targets]

    if mip_filter is not Filter.TRILINEAR:
        read(level, sample.targets)
        return code.statements
    level = level.apply(Op.MAX, 0.0).apply(Op.MIN, _LAST_LEVEL)
    lower = level.apply(Op.FLOOR)
    colors = [read(each, tuple(Var(Type.FLOAT) for _ in range(4))) for each in (lower, lower + 1.0)]
    for target, a, b in zip(sample.targets, *colors, strict=True):
        code.statements.append(Compute(target, Op.ADD, operands_of([a, (b - a) * (level - lower)])))
    return code.statements


def _on_cube_face(
    direction: list[Value], gradients: list[list[Value]]
) -> tuple[Value, list[Value], list[list[Value]]]:
    """The face that a direction meets (z wins a tie, then y), (u, v) on it, and their gradients."""
    x, y, z = (each.apply(Op.ABS) for each in direction)
    on_z, on_y = (x <= z) & (y <= z), x <= y
    negative = on_z.choose(direction[2], on_y.choose(direction[1], direction[0])) < 0.0
    sign = negative.choose(-1.0, 1.0)

    def in_face_axes(vector: Sequence[Value]) -> tuple[Value, Value, Value]:
        x, y, z = vector
        return (
            on_z.choose(x * sign, on_y.choose(x, -z * sign)),
            on_z.choose(-y, on_y.choose(z * sign, -y)),
            on_z.choose(z, on_y.choose(y, x)) * sign,
        )

    *flat, major = in_face_axes(direction)
    ratios = [each / major for each in flat]
    steps = [
        [(step - ratio * outwards) / major * 0.5 for step, ratio in zip(sideways, ratios, strict=True)]
        for *sideways, outwards in map(in_face_axes, gradients)
    ]
    face = on_z.choose(4.0, on_y.choose(2.0, 0.0)) + negative.choose(1.0, 0.0)
    return face, [ratio * 0.5 + 0.5 for ratio in ratios], steps
