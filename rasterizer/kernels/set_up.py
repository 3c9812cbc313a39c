"""Triangle set-up: three window points in; edge functions, depth and attribute planes out."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rasterizer.kernels.data import PIXEL, SUBPIXEL_BITS, Records, Settings, Vertices
from rasterizer.kernels.jit import inlined
from rasterizer.program import Interpolation

_HALF = PIXEL // 2


class Bounds(NamedTuple):
    """The pixels whose centres a triangle may cover. `right` and `bottom` are one past the last."""

    left: int
    top: int
    right: int
    bottom: int


class Edge(NamedTuple):
    """An edge function: at a pixel's centre it is `origin + x * per_x + y * per_y`, positive inside."""

    origin: int
    per_x: int
    per_y: int
    least: int
    """The smallest value that is covered: 0 on a top or a left edge, else 1."""


class Triangle(NamedTuple):
    edges: tuple[Edge, Edge, Edge]
    """Each lies opposite the corner of its number, so it is that corner's weight times twice the area."""
    inverse_area: float
    inverse_w: tuple[float, float, float]
    depth: tuple[float, float, float]
    """At corner 0, then the differences to corners 1 and 2."""
    offset: float


@inlined
def bounds_of(settings: Settings, points: Records, a: int, b: int, c: int) -> Bounds:
    p, q, r = points[a], points[b], points[c]
    return Bounds(
        max((min(p.x, q.x, r.x) + _HALF - 1) >> SUBPIXEL_BITS, settings.left),
        max((min(p.y, q.y, r.y) + _HALF - 1) >> SUBPIXEL_BITS, settings.top),
        min((max(p.x, q.x, r.x) + _HALF) >> SUBPIXEL_BITS, settings.right),
        min((max(p.y, q.y, r.y) + _HALF) >> SUBPIXEL_BITS, settings.bottom),
    )


@inlined
def canonical_order(points: Records, a: int, b: int, c: int, area: int) -> tuple[int, int, int]:
    """Clockwise from the topmost corner, so that rounding cannot depend on the mesh's order or winding."""
    if area < 0:
        b, c = c, b
    rank_a = (points[a].y << 32) + points[a].x
    rank_b = (points[b].y << 32) + points[b].x
    rank_c = (points[c].y << 32) + points[c].x
    first = min(rank_a, rank_b, rank_c)
    return (a, b, c) if rank_a == first else (b, c, a) if rank_b == first else (c, a, b)


@inlined
def _edge(start: Any, end: Any) -> Edge:
    """The fill rule: a centre that lies exactly on an edge belongs to the triangle below or to the right."""
    across, down = end.x - start.x, end.y - start.y
    is_top = (down == 0) & (across > 0)
    is_left = down < 0
    origin = across * (_HALF - start.y) - down * (_HALF - start.x)
    return Edge(origin, -down * PIXEL, across * PIXEL, 0 if is_top | is_left else 1)


@inlined
def set_up(settings: Settings, points: Records, corners: tuple[int, int, int], area: int) -> Triangle:
    p, q, r = points[corners[0]], points[corners[1]], points[corners[2]]
    edges = _edge(q, r), _edge(r, p), _edge(p, q)
    inverse_area = 1.0 / abs(area)
    to_q, to_r = q.z - p.z, r.z - p.z
    offset = settings.offset_constant
    if settings.offset_factor != 0.0:
        along_x = (edges[1].per_x * to_q + edges[2].per_x * to_r) * inverse_area
        along_y = (edges[1].per_y * to_q + edges[2].per_y * to_r) * inverse_area
        offset += settings.offset_factor * max(abs(along_x), abs(along_y))
    return Triangle(edges, inverse_area, (p.inverse_w, q.inverse_w, r.inverse_w), (p.z, to_q, to_r), offset)


@inlined
def set_up_varyings(
    vertices: Vertices, corners: tuple[int, int, int], first: int, planes: NDArray[np.float64]
) -> None:
    """Each varying at corner 0, then its differences to corners 1 and 2. A flat one is `first`'s."""
    shaded = vertices.shaded
    for index in range(len(vertices.interpolation)):
        column = 4 + index
        a, b, c = shaded[corners[0], column], shaded[corners[1], column], shaded[corners[2], column]
        if vertices.interpolation[index] == Interpolation.FLAT:
            a = b = c = shaded[first, column]
        base = np.float64(a)
        planes[index, 0] = base
        planes[index, 1] = 0.0 if b == a else b - base
        planes[index, 2] = 0.0 if c == a else c - base
