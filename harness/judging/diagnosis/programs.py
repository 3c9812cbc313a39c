"""Rewrites of a draw that must work on fixed-function state and on programs alike."""

from dataclasses import replace
from functools import lru_cache

from harness.scene.editing import with_shading, with_state
from harness.scene.geometry import Matrix
from harness.scene.matrices import multiply
from harness.scene.model import Draw
from harness.scene.shading import FixedFunction, Shader
from rasterizer.builder import Builder, dot, operands_of
from rasterizer.program import Block, Compute, Const, Discard, If, Loop, Op, Statement, Type, Var
from rasterizer.prune import link


def without_discard(draw: Draw) -> Draw:
    """Keeps the fragments that a program discards."""
    if isinstance(draw.shading, FixedFunction) or not draw.shading.shader.program.discards:
        return draw
    return with_shading(draw, shader=_rediscarding(draw.shading.shader, inverted=False))


def only_dropped(draw: Draw) -> Draw | None:
    """Draws just the fragments that the alpha test or a discard drops. None if nothing can drop any."""
    if isinstance(draw.shading, FixedFunction):
        test = draw.state.alpha_test
        return test and with_state(draw, alpha_test=replace(test, compare=test.compare.complement))
    shader = draw.shading.shader
    return (
        with_shading(draw, shader=_rediscarding(shader, inverted=True)) if shader.program.discards else None
    )


def in_clip_space(matrix: Matrix, draw: Draw) -> Draw:
    """Multiplies each vertex's clip position by the matrix."""
    if isinstance(draw.shading, FixedFunction):
        moved = multiply(matrix, draw.transform.model_view_projection)
        return replace(draw, transform=replace(draw.transform, model_view_projection=moved))
    return with_shading(draw, shader=_moved(draw.shading.shader, matrix))


@lru_cache(maxsize=64)
def _moved(shader: Shader, matrix: Matrix) -> Shader:
    code, vertex = Builder(), shader.program.vertex
    old = [code.value(operand) for operand in vertex.position]
    new = [dot(old, matrix[row : row + 4]) for row in range(0, 16, 4)]
    vertex = replace(vertex, body=(*vertex.body, *code.statements), position=operands_of(new))
    return replace(shader, program=link(vertex, shader.program.fragment))


@lru_cache(maxsize=64)
def _rediscarding(shader: Shader, inverted: bool) -> Shader:
    """Turns each discard into a note. If `inverted`, the fragments without a note are discarded instead."""
    dropped = Var(Type.BOOL)

    def noted(statement: Statement) -> Statement:
        match statement:
            case Discard():
                return Compute(dropped, Op.COPY, (Const(True, Type.BOOL),))
            case If(condition, then, otherwise):
                return If(condition, tuple(map(noted, then)), tuple(map(noted, otherwise)))
            case Loop(body):
                return Loop(tuple(map(noted, body)))
        return statement

    fragment = shader.program.fragment
    ending: Block = (If(dropped, (), (Discard(),)),) if inverted else ()
    fragment = replace(fragment, body=(*map(noted, fragment.body), *ending))
    return replace(shader, program=link(shader.program.vertex, fragment))
