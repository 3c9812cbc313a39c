"""Meshes, and the matrices that place them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

FLOAT32_MAX = float(np.finfo(np.float32).max)

Vector3 = tuple[float, float, float]

Matrix = tuple[float, ...]
"""Sixteen numbers, row by row. It multiplies a column vector on its right."""

IDENTITY: Matrix = tuple(float(row == column) for row in range(4) for column in range(4))


@dataclass(frozen=True, eq=False)
class Mesh:
    """Left-handed, with clockwise fronts. Arrays are C-contiguous, have a row a vertex, and never change."""

    positions: NDArray[np.float32]
    """(n, 3)"""
    triangles: NDArray[np.int32]
    """(m, 3)"""
    normals: NDArray[np.float32]
    """(n, 3)"""
    tangents: NDArray[np.float32]
    """(n, 4)"""
    colors: NDArray[np.float32]
    """(n, 4); white where the source has none."""
    uvs: NDArray[np.float32]
    """(n, 2), with v = 0 at the bottom."""
    uvs2: NDArray[np.float32]
    """(n, 2); `uvs` where the source has none."""

    @property
    def channels(self) -> tuple[NDArray[np.float32], ...]:
        """The arrays of a vertex, in the order of `rasterizer.program.Channel`."""
        return self.positions, self.normals, self.tangents, self.colors, self.uvs, self.uvs2


@dataclass(frozen=True, slots=True)
class Transform:
    """Unity's matrices: view space looks down -z, and clip space is OpenGL's."""

    model: Matrix = IDENTITY
    view: Matrix = IDENTITY
    projection: Matrix = IDENTITY
    model_view: Matrix = IDENTITY
    normal: Matrix = IDENTITY
    """The inverse transpose of `model_view`."""
    model_view_projection: Matrix = IDENTITY
    """Rounded to float32, each row gives `((m0 * x + m1 * y) + m2 * z) + m3 * w`."""
