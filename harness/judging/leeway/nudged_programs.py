"""A program whose inexact steps can be pushed either way by uniforms.

Only what GPUs compute inexactly is pushed. A comparison, `floor` or `round` then flips where it is near its
step, and holds where its input is exact.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from rasterizer.builder import Builder, Value, dot, operands_of
from rasterizer.program import (
    Block,
    Compute,
    Const,
    If,
    Level,
    Loop,
    Op,
    Program,
    Sample,
    Statement,
    TextureSlot,
    Type,
    Uniform,
    Var,
)
from rasterizer.prune import link

SHIFT = "nudge shift"
"""Two numbers that move the picture, in normalised device coordinates."""
SIGNS = "nudge signs"
"""Four independent signs."""

SUBTEXEL = 1 / 256
"""GPUs address textures with 8 bits below the texel."""
MIP_LEVELS = 1 / 16
"""How far a mip level may be off, beyond what measuring the footprint along the axes does to it."""
SINE_ERROR = 2**-11
"""What GLSL and WGSL allow."""
_RELATIVE_ERRORS = {
    Op.DIV: 2**-22,
    Op.SQRT: 2**-22,
    Op.EXP2: 2**-19,
    Op.LOG2: 2**-19,
    Op.POW: 2**-17,
    Op.ATAN2: 2**-17,
}


class SampleNudge(NamedTuple):
    """The value of a slot's uniform."""

    width: float
    height: float
    filter_error: float
    """For a result that is no 8-bit value, and so must be a mix of texels."""
    texel_error: float
    """For every result."""


def sample_uniform(slot: TextureSlot) -> str:
    return f"nudge texture {slot.name} {slot.filter}"


@lru_cache(maxsize=256)
def nudged_program(program: Program) -> Program:
    code = Builder()
    x, y, z, w = map(code.value, program.vertex.position)
    right, up = code.uniform(SHIFT, 2)
    position = operands_of([x + right * w, y + up * w, z, w])
    # One sign serves the whole vertex stage, so that programs which place a mesh alike still do.
    vertex_body = (*_nudged(program.vertex.body, count(0, 0)), *code.statements)
    return link(
        replace(program.vertex, body=vertex_body, position=position),
        replace(program.fragment, body=_nudged(program.fragment.body, count())),
    )


def _nudged(block: Block, sites: Iterator[int]) -> Block:
    statements: list[Statement] = []
    for statement in block:
        code = Builder()
        if isinstance(statement, If):
            then, otherwise = _nudged(statement.then, sites), _nudged(statement.otherwise, sites)
            statement = If(statement.condition, then, otherwise)
        elif isinstance(statement, Loop):
            statement = Loop(_nudged(statement.body, sites))
        elif isinstance(statement, Sample):
            _sample(code, statement, sites)
        elif isinstance(statement, Compute) and _is_inexact(statement):
            _assign(code, statement.target, _computed(code, statement, _sign(code, next(sites))))
        statements += code.statements or [statement]
    return tuple(statements)


def _sign(code: Builder, site: int) -> Value:
    sign = code.value(Uniform(SIGNS, site % 4))
    return -sign if site // 4 % 2 else sign


def _assign(code: Builder, target: Var, value: Value) -> None:
    code.statements.append(Compute(target, Op.COPY, (value.operand,)))


def _is_inexact(statement: Compute) -> bool:
    is_named = statement.op in _RELATIVE_ERRORS or statement.op in (Op.SIN, Op.COS, Op.DDX, Op.DDY)
    return is_named and statement.target.type is Type.FLOAT


def _computed(code: Builder, statement: Compute, sign: Value) -> Value:
    op, last = statement.op, code.value(statement.operands[-1])
    result = code.compute(op, *statement.operands)
    if op in (Op.DDX, Op.DDY):
        # A coarse derivative is that of the quad's other row, or column.
        return result + result.apply(Op.DDY if op is Op.DDX else Op.DDX) * sign
    if op in (Op.SIN, Op.COS):
        error = last.apply(Op.ABS) * 2**-22 + SINE_ERROR
        return last.apply(Op.EQ, 0.0).choose(result, result + error * sign)
    nudged = result * (sign * _RELATIVE_ERRORS[op] + 1.0)
    return _is_power_of_two(code, last).choose(result, nudged) if op is Op.DIV else nudged


def _is_power_of_two(code: Builder, value: Value) -> Value:
    fraction = code.compute(Op.BITCAST, value, to=Type.UINT) & Const(0x7FFFFF, Type.UINT)
    return fraction.apply(Op.EQ, Const(0, Type.UINT))


def _sample(code: Builder, sample: Sample, sites: Iterator[int]) -> None:
    width, height, filter_error, texel_error = code.uniform(sample_uniform(sample.texture), 4)
    site = next(sites)
    exact = [code.value(each) for each in sample.coordinates]
    if sample.texture.cube:
        step = dot(exact, exact).apply(Op.SQRT) * (2 * SUBTEXEL) / width
        steps = [step] * 3
    else:
        steps = [SUBTEXEL / width, SUBTEXEL / height]
    moved = [each + steps[axis] * _sign(code, site + axis) for axis, each in enumerate(exact)]
    texel = tuple(Var() for _ in sample.targets)
    level, level_operands = _level(code, sample, (width, height), _sign(code, site + 3))
    code.statements.append(
        Sample(texel, sample.texture, operands_of(moved), level, operands_of(level_operands))
    )
    for channel, (target, value) in enumerate(zip(sample.targets, map(code.value, texel), strict=True)):
        in_steps = value * 255.0
        is_mixed = (in_steps - in_steps.apply(Op.ROUND)).apply(Op.ABS) > 2**-10
        error = is_mixed.choose(filter_error, 0.0) + texel_error
        _assign(code, target, value + error * _sign(code, site + channel))


def _level(code: Builder, sample: Sample, size: Sequence[Value], sign: Value) -> tuple[Level, list[Value]]:
    given = [code.value(each) for each in sample.level_operands]
    if sample.level is Level.EXPLICIT:
        return Level.EXPLICIT, [given[0] + sign * 2**-8]
    if sample.texture.cube:
        shortfall = code.value(-0.5)
    else:
        slopes = given
        if sample.level is not Level.GRADIENT:
            slopes = [code.compute(op, each) for op in (Op.DDX, Op.DDY) for each in sample.coordinates]
        shortfall = _axis_shortfall([slope * size[index % 2] for index, slope in enumerate(slopes)])
    bias = (sign < 0.0).choose(shortfall - MIP_LEVELS, MIP_LEVELS)
    if sample.level is Level.GRADIENT:
        scale = bias.apply(Op.EXP2)
        return Level.GRADIENT, [slope * scale for slope in given]
    return Level.BIAS, [bias + given[0] if given else bias]


def _axis_shortfall(slopes: Sequence[Value]) -> Value:
    """The levels lost by taking a footprint's longest side along u or v for its length, as OpenGL allows."""
    u_x, v_x, u_y, v_y = (slope * slope for slope in slopes)
    along_axis = u_x.apply(Op.MAX, v_x).apply(Op.MAX, u_y.apply(Op.MAX, v_y))
    return (along_axis / (u_x + v_x).apply(Op.MAX, u_y + v_y)).apply(Op.MIN, 1.0).apply(Op.LOG2) * 0.5
