"""Normals and tangents for meshes that come without them."""

import numpy as np

from harness.assets.vectors import Floats, Indices, cross, dot, normalize, sum_at_corners

_COS_CREASE = 0.5
"""Faces that meet at 60 degrees or more keep a hard edge, as in Unity's model importer."""
_MAX_NEIGHBOURS = 64


def face_normals(positions: Floats, triangles: Indices) -> Floats:
    """Each is twice as long as its triangle's area."""
    a, b, c = (positions[corner] for corner in triangles.T)
    return cross(b - a, c - a)


def smooth_normals(positions: Floats, triangles: Indices) -> Floats:
    """For each vertex, the mean of its triangles' normals, weighted by area."""
    return normalize(sum_at_corners(face_normals(positions, triangles), triangles, len(positions)))


def creased_normals(positions: Floats, triangles: Indices) -> Floats:
    """A normal for each corner of each triangle: smooth across shallow edges and hard across sharp ones."""
    weighted = face_normals(positions, triangles)
    unit = normalize(weighted)
    corners = triangles.ravel()
    order = np.argsort(corners, kind="stable")
    faces, vertices = order // 3, corners[order]
    counts = np.bincount(corners)
    first, count = (np.cumsum(counts) - counts)[vertices], counts[vertices]
    # At the hub of a huge fan each corner looks at the nearest faces only, which keeps the work linear.
    lead = np.clip(np.arange(len(order)) - first - _MAX_NEIGHBOURS // 2, 0, None)
    start = np.where(count > _MAX_NEIGHBOURS, lead, 0)
    total = np.zeros((len(order), 3))
    for step in range(_MAX_NEIGHBOURS):
        active = np.flatnonzero(count > step)
        if not len(active):
            break
        other = faces[first[active] + (start[active] + step) % count[active]]
        shallow = dot(unit[faces[active]], unit[other]) > _COS_CREASE
        total[active[shallow]] += weighted[other[shallow]]
    normals = np.empty_like(total)
    normals[order] = normalize(total)
    return normals


def tangents_along_u(positions: Floats, triangles: Indices, normals: Floats, uvs: Floats) -> Floats:
    """Tangents that follow u. `cross(normal, tangent) * w` follows v."""
    a, b, c = triangles.T
    edge1, edge2 = positions[b] - positions[a], positions[c] - positions[a]
    step1, step2 = uvs[b] - uvs[a], uvs[c] - uvs[a]
    winding = np.sign(step1[:, :1] * step2[:, 1:] - step2[:, :1] * step1[:, 1:])
    along_u, along_v = (
        sum_at_corners(each * winding, triangles, len(positions))
        for each in (edge1 * step2[:, 1:] - edge2 * step1[:, 1:], edge2 * step1[:, :1] - edge1 * step2[:, :1])
    )
    unit = normalize(normals)
    level = normalize(cross(unit, np.array([[0.0, 1.0, 0.0]])), otherwise=(1.0, 0.0, 0.0))
    tangents = normalize(along_u - unit * dot(unit, along_u)[:, None], otherwise=level)
    return np.column_stack([tangents, np.where(dot(cross(unit, tangents), along_v) > 0, 1.0, -1.0)])
