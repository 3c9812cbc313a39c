"""Coverage and interpolation: a triangle and a block of 4 x 4 pixels in, a group of fragments out.

Edge functions are whole numbers under 2^53, so float64 lanes hold them exactly. Every value is computed from
them afresh and never by steps, so it cannot depend on where a thread or a block starts.
"""

import numpy as np
from numpy.typing import NDArray

from rasterizer.bytecode.layout import (
    ALIVE,
    BATCH,
    BLOCK,
    COVERED,
    DEPTH,
    FIRST_INPUT,
    FRONT_FACING,
    INVERSE_W,
    SCREEN_X,
    SCREEN_Y,
    SCREEN_Z,
    WIDTH,
)
from rasterizer.kernels.data import Buffers, Settings, Words
from rasterizer.kernels.fragment_tests import passes, stored_depth
from rasterizer.kernels.jit import inlined
from rasterizer.kernels.operations import write
from rasterizer.kernels.set_up import Bounds, Triangle
from rasterizer.program import Interpolation
from rasterizer.simd.bridge import lanewise
from rasterizer.simd.lanes import INT, Lanes, any_of, clamp, constant, doubles, floats, ints
from rasterizer.simd.memory import load_block


@lanewise
def _pixels(x: Lanes, y: Lanes) -> tuple[Lanes, Lanes]:
    columns = constant(x.code, INT, [lane % BLOCK for lane in range(WIDTH)])
    rows = constant(x.code, INT, [lane // BLOCK for lane in range(WIDTH)])
    return columns + x, rows + y


@lanewise
def _edge_values(edge: list[Lanes], x: Lanes, y: Lanes) -> Lanes:
    origin, per_x, per_y, _ = edge
    columns, rows = _pixels(x * 0, y * 0)
    return (doubles(columns) * per_x + doubles(rows) * per_y) + (origin + x * per_x + y * per_y)


@lanewise
def misses_block(edges: list[list[Lanes]], x: Lanes, y: Lanes) -> Lanes:
    """Whether one edge has the whole block outside it."""
    worst = x * 0
    for origin, per_x, per_y, _ in edges:
        best_x, best_y = x + (~(per_x >> 63) & (BLOCK - 1)), y + (~(per_y >> 63) & (BLOCK - 1))
        worst = worst | (origin + best_x * per_x + best_y * per_y)
    outside: Lanes = worst < 0
    return outside


@lanewise
def _interpolate(plane: list[Lanes], second: Lanes, third: Lanes) -> Lanes:
    return plane[0] + second * plane[1] + third * plane[2]


@inlined
def cover(
    settings: Settings,
    triangle: Triangle,
    bounds: Bounds,
    front: bool,
    planes: NDArray[np.float64],
    interpolation: Words,
    buffers: Buffers,
    block: tuple[int, int],
    registers: Words,
    lane: int,
) -> bool:
    """Fills one group of the registers, unless nothing in the block can have an effect."""
    x, y = _pixels(block[0], block[1])
    edges = triangle.edges
    e0 = _edge_values(edges[0], block[0], block[1])
    e1 = _edge_values(edges[1], block[0], block[1])
    e2 = _edge_values(edges[2], block[0], block[1])
    covered = (e0 >= edges[0].least) & (e1 >= edges[1].least) & (e2 >= edges[2].least)
    covered &= (x >= bounds.left) & (x < bounds.right) & (y >= bounds.top) & (y < bounds.bottom)
    if not any_of(covered):
        return False

    second, third = e1 * triangle.inverse_area, e2 * triangle.inverse_area
    z = _interpolate(triangle.depth, second, third) + triangle.offset
    z = clamp(z, settings.depth_low, settings.depth_high)
    depth = stored_depth(z)
    if settings.early_depth:
        stored = load_block(buffers.depth, block[1] * settings.pitch + block[0], settings.pitch)
        if not any_of(covered & passes(settings.depth_compare, depth, stored)):
            return False
    write(registers, ALIVE, lane, covered)
    write(registers, COVERED, lane, covered)
    write(registers, DEPTH, lane, depth)

    q0, q1, q2 = triangle.inverse_w
    if settings.reads_builtins:
        write(registers, SCREEN_X, lane, floats(x) + 0.5)
        write(registers, SCREEN_Y, lane, floats(settings.target_height - y) - 0.5)
        write(registers, SCREEN_Z, lane, floats(z))
        write(registers, INVERSE_W, lane, floats(_interpolate((q0, q1 - q0, q2 - q0), second, third)))
        write(registers, FRONT_FACING, lane, ints(-1 if front else 0))

    true_second, true_third = second, third
    if len(interpolation) and (q0 != q1 or q0 != q2):
        w = 1.0 / (e0 * q0 + e1 * q1 + e2 * q2)
        true_second, true_third = e1 * q1 * w, e2 * q2 * w
    for index in range(len(interpolation)):
        plane = planes[index, 0], planes[index, 1], planes[index, 2]
        if plane[1] == 0.0 and plane[2] == 0.0:
            value = doubles(plane[0])
        elif interpolation[index] == Interpolation.LINEAR:
            value = _interpolate(plane, second, third)
        else:
            value = _interpolate(plane, true_second, true_third)
        write(registers, FIRST_INPUT + index * BATCH, lane, floats(value))
    return True
