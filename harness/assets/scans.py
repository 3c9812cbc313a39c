"""Reads PLY and STL with trimesh's parsers. Its geometry code is left out, since that varies with the CPU."""

import codecs
import io
import re
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from harness.assets.assembly import check_size, join, make_mesh, triangle_rows, vertex_rows
from harness.assets.frames import face_normals
from harness.assets.polygons import MAX_CONCAVE_CORNERS, triangulate
from harness.assets.vectors import Floats, Indices, normalize
from harness.errors import InputError
from harness.scene.geometry import Mesh

_ORIGIN = (0.0, 0.0, 0.0)


def read_stl(data: bytes) -> Mesh:
    """Right-handed and flat shaded. The file's own normals are often 0, so the winding gives them."""
    from trimesh.exchange.stl import load_stl

    check_size(data.count(b"endfacet") or len(data) // 50 - 1)
    loaded = _parse(load_stl, data)
    parts = []
    for solid in loaded["geometry"].values() if "geometry" in loaded else [loaded]:
        positions = vertex_rows("positions", solid["vertices"], _ORIGIN, 3)
        triangles = triangle_rows(solid["faces"], len(positions))
        parts.append(
            make_mesh(positions, triangles, np.repeat(normalize(face_normals(positions, triangles)), 3, 0))
        )
    return join(parts)


def read_ply(data: bytes) -> Mesh:
    """Right-handed, with the normals, colours and uvs that its vertices have."""
    from trimesh.exchange.ply import load_ply

    counts = dict(re.findall(rb"element\s+(vertex|face)\s+(\d{1,18})", data[:65536]))
    check_size(int(counts.get(b"face", 0)), int(counts.get(b"vertex", 0)))
    loaded = _parse(lambda file: load_ply(file, fix_texture=True, skip_materials=True), data)
    if loaded.get("faces") is None:
        raise InputError("the mesh has no faces")
    positions = vertex_rows("positions", loaded["vertices"], _ORIGIN, 3)
    colors = loaded.get("vertex_colors")
    if colors is not None and colors.dtype.kind in "iu":
        colors = colors / np.iinfo(colors.dtype).max
    return make_mesh(
        positions,
        _cut_faces(np.asarray(loaded["faces"]), positions),
        loaded.get("vertex_normals"),
        uvs=getattr(loaded.get("visual"), "uv", None),
        colors=colors,
    )


def _cut_faces(faces: Indices, positions: Floats) -> Indices:
    if faces.ndim != 2 or faces.shape[1] <= 3:
        return faces
    triangle_rows(np.repeat(faces.reshape(-1, 1), 3, axis=1), len(positions))
    triangles = []
    for face in faces:
        if (cut := triangulate(positions[face].tolist())) is None:
            raise InputError(f"a concave face may have {MAX_CONCAVE_CORNERS} corners; export triangles")
        triangles.append(face[cut])
    return np.concatenate(triangles)


def _parse(parser: Callable[[io.BytesIO], Any], data: bytes) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return parser(io.BytesIO(data.removeprefix(codecs.BOM_UTF8)))
    except Exception as error:  # trimesh raises whatever a damaged file happens to cause
        raise InputError(f"it is damaged or truncated ({error})") from error
