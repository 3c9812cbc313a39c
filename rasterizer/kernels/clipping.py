"""From clip space to the window. A triangle that crosses a plane is cut into pieces that do not.

Two triangles that share an edge must cut it at the same bits, and so must one triangle in any vertex order.
So corners are sorted first, and a cut does not depend on the direction of its edge.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rasterizer.kernels.data import GUARD_BAND, MAX_CORNERS, Records, Settings, Vertices, Words
from rasterizer.kernels.jit import inlined, kernel
from rasterizer.program import Interpolation

# Planes come in pairs, low then high: near and far, then the guard band in x, then in y.
_PLANES = 6
_BEHIND_EYE = 1 << _PLANES
NOT_FINITE = 2 << _PLANES

# A corner is its clip position, then its weights for the triangle's second and third vertex.
_W, _SECOND, _THIRD, CORNER_SIZE = range(3, 7)


@inlined
def _reach(settings: Settings, plane: int) -> float:
    """The plane's coordinate, as a multiple of w."""
    half = settings.half_width if plane < 4 else settings.half_height
    reach = 1.0 if plane < 2 else GUARD_BAND / half
    return reach if plane & 1 else -reach


@inlined
def outside_planes(settings: Settings, x: float, y: float, z: float, w: float) -> int:
    outside = 0 if w > 0.0 else _BEHIND_EYE
    for plane in range(0 if settings.depth_clip else 2, _PLANES):
        beyond = (z if plane < 2 else x if plane < 4 else y) - _reach(settings, plane) * w
        if beyond > 0.0 if plane & 1 else beyond < 0.0:
            outside |= 1 << plane
    return outside


@inlined
def project(settings: Settings, x: float, y: float, z: float, w: float, point: Any) -> None:
    """Snaps to the sub-pixel grid. The limit matters only where a huge triangle has lost its precision."""
    limit = 1.5 * GUARD_BAND
    point.x = np.rint(settings.center_x + min(max(x / w * settings.half_width, -limit), limit))
    point.y = np.rint(settings.center_y - min(max(y / w * settings.half_height, -limit), limit))
    point.z = settings.depth_near + (z / w * 0.5 + 0.5) * settings.depth_span
    point.inverse_w = 1.0 / w


@inlined
def twice_area(points: Records, a: int, b: int, c: int) -> int:
    """In square sub-pixels; positive if the corners run clockwise in the picture."""
    p, q, r = points[a], points[b], points[c]
    area: int = (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x)
    return area


@kernel
def clip_triangle(
    settings: Settings,
    vertices: Vertices,
    triangle: tuple[int, int, int],
    polygons: NDArray[np.float64],
    spare: int,
    pieces: Words,
) -> int:
    """Makes new vertices from row `spare` on, and lists triangles of them in `pieces`. Gives their number."""
    shaded, points = vertices.shaded, vertices.points
    a, b, c = triangle
    reversed_order = False
    for step in range(3):
        if step != 1 and _precedes(shaded, b, a):
            a, b, reversed_order = b, a, not reversed_order
        elif step == 1 and _precedes(shaded, c, b):
            b, c, reversed_order = c, b, not reversed_order

    side, count = 0, 3
    for corner, vertex in enumerate((a, b, c)):
        for axis in range(4):
            polygons[side, corner, axis] = shaded[vertex, axis]
        polygons[side, corner, _SECOND] = corner == 1
        polygons[side, corner, _THIRD] = corner == 2
    for plane in range(0 if settings.depth_clip else 2, _PLANES):
        count = _cut(settings, plane, polygons[side], count, polygons[1 - side])
        side = 1 - side

    for corner in range(count):
        x, y, z, w, second, third = polygons[side, corner]
        if not w > 0.0:
            return 0  # The triangle passes through the eye, so it is seen edge-on.
        project(settings, x, y, z, w, points[spare + corner])
        for index in range(len(vertices.interpolation)):
            column, mode = 4 + index, vertices.interpolation[index]
            base = np.float64(shaded[a, column])
            to_second, to_third = shaded[b, column] - base, shaded[c, column] - base
            if mode == Interpolation.FLAT or (to_second == 0.0 and to_third == 0.0):
                value = np.float64(shaded[triangle[0], column])
            elif mode == Interpolation.LINEAR:
                value = base + (second * shaded[b, _W] * to_second + third * shaded[c, _W] * to_third) / w
            else:
                value = base + second * to_second + third * to_third
            shaded[spare + corner, column] = value

    apex = _apex(points, spare, count)
    for piece in range(count - 2):
        near, far = spare + (apex + piece + 1) % count, spare + (apex + piece + 2) % count
        pieces[piece, 0] = spare + apex
        pieces[piece, 1] = far if reversed_order else near
        pieces[piece, 2] = near if reversed_order else far
    return max(count - 2, 0)


@inlined
def _precedes(shaded: NDArray[np.float32], a: int, b: int) -> bool:
    for axis in range(4):
        if shaded[a, axis] != shaded[b, axis]:
            return bool(shaded[a, axis] < shaded[b, axis])
    return False


@kernel
def _cut(
    settings: Settings, plane: int, polygon: NDArray[np.float64], count: int, kept: NDArray[np.float64]
) -> int:
    """Copies the part of a polygon that is inside one plane. Gives its number of corners."""
    axis = 2 if plane < 2 else 0 if plane < 4 else 1
    reach, inwards = _reach(settings, plane), -1.0 if plane & 1 else 1.0
    made = 0
    for here in range(count):
        there = (here + 1) % count
        here_by = inwards * (polygon[here, axis] - reach * polygon[here, _W])
        there_by = inwards * (polygon[there, axis] - reach * polygon[there, _W])
        if here_by >= 0.0 and made < MAX_CORNERS:
            for field in range(CORNER_SIZE):
                kept[made, field] = polygon[here, field]
            made += 1
        if min(here_by, there_by) < 0.0 < max(here_by, there_by) and made < MAX_CORNERS:
            # From the corner nearer to the plane, so that a far-off one costs no precision.
            from_here = abs(here_by) < abs(there_by) or (here_by == -there_by and here_by > 0.0)
            start, end = (here, there) if from_here else (there, here)
            share = (here_by if from_here else -there_by) / (here_by - there_by)
            for field in range(CORNER_SIZE):
                kept[made, field] = polygon[start, field] + share * (
                    polygon[end, field] - polygon[start, field]
                )
            kept[made, axis] = reach * kept[made, _W]
            made += 1
    return made


@kernel
def _apex(points: Records, first: int, count: int) -> int:
    """A corner whose fan does not fold over itself. Snapping can dent a convex polygon."""
    for apex in range(count):
        least, most = 0, 0
        for piece in range(1, count - 1):
            area = twice_area(
                points, first + apex, first + (apex + piece) % count, first + (apex + piece + 1) % count
            )
            least, most = min(least, area), max(most, area)
        if least == 0 or most == 0:
            return apex
    return 0
