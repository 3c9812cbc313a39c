"""One thread's share of a draw: each triangle in order, through clipping, set-up, cover, shade and merge."""

import numpy as np
from numpy.typing import NDArray

from rasterizer.bytecode.layout import ALIVE, BLOCK, GROUPS, WIDTH
from rasterizer.kernels.clipping import NOT_FINITE, clip_triangle, twice_area
from rasterizer.kernels.cover import cover, misses_block
from rasterizer.kernels.data import (
    CULLED_TRIANGLES,
    DRAWN_TRIANGLES,
    STRIP_BITS,
    Buffers,
    Machine,
    Recording,
    Records,
    Vertices,
    Words,
)
from rasterizer.kernels.interpreter import prepare, run
from rasterizer.kernels.jit import as_index, entry_point
from rasterizer.kernels.merge import merge
from rasterizer.kernels.set_up import bounds_of, canonical_order, set_up, set_up_varyings
from rasterizer.simd.lanes import ints
from rasterizer.simd.memory import store
from rasterizer.state import Cull


@entry_point
def draw_triangles(
    settings_array: Records,
    code: Words,
    uniforms: NDArray[np.float64],
    outputs: Words,
    units: Records,
    texels: Words,
    triangles: Words,
    vertex_arrays: tuple[NDArray[np.float32], Records, Words],
    buffer_arrays: tuple[Words, Words, NDArray[np.uint8]],
    recording_arrays: tuple[NDArray[np.int64], Words, Records],
    workspace: tuple[Words, Records, NDArray[np.float64], NDArray[np.float64], Words],
    owned_strips: NDArray[np.bool_],
    spare: int,
) -> bool:
    """`spare` is the first of this thread's spare vertex rows. False if a loop did not end."""
    settings = settings_array[0]
    registers, groups, planes, polygons, pieces = workspace
    machine = Machine(code, registers, units, texels)
    vertices, buffers, recording = (
        Vertices(*vertex_arrays),
        Buffers(*buffer_arrays),
        Recording(*recording_arrays),
    )
    points, interpolation = vertices.points, vertices.interpolation
    body = prepare(machine, uniforms)
    filled = as_index(0)

    for index in range(len(triangles)):
        a, b, c = as_index(triangles[index, 0]), as_index(triangles[index, 1]), as_index(triangles[index, 2])
        outside = points[a].outside | points[b].outside | points[c].outside
        piece_count = 1
        if outside:
            if outside & NOT_FINITE or points[a].outside & points[b].outside & points[c].outside:
                continue
            piece_count = clip_triangle(settings, vertices, (a, b, c), polygons, spare, pieces)

        counted = False
        for piece in range(piece_count):
            if outside:
                a, b, c = as_index(pieces[piece, 0]), as_index(pieces[piece, 1]), as_index(pieces[piece, 2])
            area = twice_area(points, a, b, c)
            front = (area > 0) == (settings.clockwise_is_front != 0)
            culled = settings.cull == (Cull.FRONT if front else Cull.BACK)
            if area == 0 or (culled and not settings.tracing):
                continue
            bounds = bounds_of(settings, points, a, b, c)
            if bounds.left >= bounds.right or bounds.top >= bounds.bottom:
                continue
            strip = bounds.top >> STRIP_BITS
            if strip == (bounds.bottom - 1) >> STRIP_BITS and not owned_strips[strip]:
                continue
            if settings.tracing and not counted:
                recording.tally[CULLED_TRIANGLES if culled else DRAWN_TRIANGLES] += 1
                counted = True

            corners = canonical_order(points, a, b, c, area)
            triangle = set_up(settings, points, corners, area)
            set_up_varyings(vertices, corners, a, planes)
            for y in range(bounds.top & -BLOCK, bounds.bottom, BLOCK):
                if not owned_strips[y >> STRIP_BITS]:
                    continue
                for x in range(bounds.left & -BLOCK, bounds.right, BLOCK):
                    lane = filled * WIDTH
                    if misses_block(triangle.edges, x, y) or not cover(
                        settings,
                        triangle,
                        bounds,
                        front,
                        planes,
                        interpolation,
                        buffers,
                        (x, y),
                        registers,
                        lane,
                    ):
                        continue
                    if culled:
                        store(registers, ALIVE + lane, ints(0))  # It goes on only to be traced.
                    group = groups[filled]
                    group.x, group.y, group.front, group.triangle, group.culled = x, y, front, index, culled
                    filled += 1
                    if filled == GROUPS:
                        if not run(machine, body, filled * WIDTH):
                            return False
                        merge(settings, registers, outputs, groups, filled, buffers, recording)
                        filled = as_index(0)

    if not run(machine, body, filled * WIDTH):
        return False
    merge(settings, registers, outputs, groups, filled, buffers, recording)
    return True
