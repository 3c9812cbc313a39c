from collections import Counter

import numpy as np
import pytest

from harness.assets.meshes import BUILTIN_MESHES, builtin_mesh
from harness.cases import model

SIZES = {
    "quad": (1, 1, 0),
    "cube": (1, 1, 1),
    "sphere": (1, 1, 1),
    "plane": (10, 0, 10),
    "cylinder": (1, 2, 1),
    "capsule": (1, 2, 1),
    "torus": (1, 0.3, 1),
}


def test_cases_can_name_each_one():
    assert set(BUILTIN_MESHES) == set(model.BUILTIN_MESHES) == set(SIZES)


@pytest.mark.parametrize("name", SIZES)
def test_it_has_unitys_size_about_the_origin(name):
    positions = builtin_mesh(name).positions
    assert positions.max(axis=0) * 2 == pytest.approx(SIZES[name])
    assert positions.min(axis=0) * -2 == pytest.approx(SIZES[name])


def test_the_quad_faces_the_default_camera_with_v_upwards_and_the_plane_faces_up():
    quad = builtin_mesh("quad")
    assert (quad.normals == (0, 0, -1)).all() and (quad.uvs == quad.positions[:, :2] + 0.5).all()
    assert (builtin_mesh("plane").normals == (0, 1, 0)).all()


@pytest.mark.parametrize("name", SIZES)
def test_winding_normals_and_tangents_agree(name):
    mesh = builtin_mesh(name)
    a, b, c = mesh.positions[mesh.triangles.T]
    assert (np.sum(np.cross(b - a, c - a) * mesh.normals[mesh.triangles].sum(axis=1), axis=1) > 0).all()
    assert np.linalg.norm(mesh.normals, axis=1) == pytest.approx(1, abs=1e-6)
    assert np.sum(mesh.normals * mesh.tangents[:, :3], axis=1) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "volume"),
    [
        ("cube", 1),
        ("sphere", np.pi / 6),
        ("cylinder", np.pi / 2),
        ("capsule", np.pi / 6 + np.pi / 4),
        ("torus", 2 * np.pi**2 * 0.35 * 0.15**2),
    ],
)
def test_a_solid_is_watertight_and_wound_outwards(name, volume):
    mesh = builtin_mesh(name)
    triangles = mesh.positions[mesh.triangles]
    edges = Counter((each[i - 1].tobytes(), each[i].tobytes()) for each in triangles for i in range(3))
    assert all(count == edges[end, start] == 1 for (start, end), count in edges.items())
    assert np.linalg.det(triangles).sum() / 6 == pytest.approx(volume, rel=0.04)
