import numpy as np
import pytest

from harness.scene import matrices
from harness.scene.geometry import IDENTITY

ORIGIN, ONE = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)
X, Y, Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)


def turned(rotation, direction):
    return matrices.transform_direction(matrices.place(ORIGIN, rotation, ONE), direction)


def projected(projection, point):
    x, y, z, w = np.reshape(projection, (4, 4)) @ [*point, 1]
    return [x / w, y / w, z / w]


def test_quarter_turns_are_left_handed_and_exact():
    assert turned((0, 90, 0), Z) == X
    assert turned((90, 0, 0), Y) == Z
    assert turned((0, 0, 90), X) == Y


def test_rotation_applies_z_then_x_then_y():
    point = (0.3, -0.7, 0.2)
    stepwise = turned((0, 50, 0), turned((20, 0, 0), turned((0, 0, -110), point)))
    assert turned((20, 50, -110), point) == pytest.approx(stepwise)


def test_a_point_is_scaled_then_turned_then_moved():
    assert matrices.transform_point(matrices.place((10, 0, 0), (0, 0, 90), (2, 1, 1)), X) == (10, 2, 0)


@pytest.mark.parametrize(
    ("scale", "mirrors"), [(ONE, False), ((-1, 1, 1), True), ((-1, -2, 1), False), ((-1, -1, -1), True)]
)
def test_an_odd_number_of_negative_scales_mirrors(scale, mirrors):
    assert matrices.mirrors(matrices.place(ONE, (30, 200, 10), scale)) is mirrors


def test_products_and_inverses_agree_with_numpy():
    a, b = np.random.default_rng(0).normal(size=(2, 4, 4))
    assert matrices.multiply(tuple(a.flat), tuple(b.flat)) == pytest.approx((a @ b).ravel())
    assert matrices.inverse(tuple(a.flat)) == pytest.approx(np.linalg.inv(a).ravel())


def test_view_space_looks_down_negative_z():
    view = matrices.look_at((0, 0, -3), ORIGIN, Y)
    assert matrices.transform_point(view, (1, 2, 0)) == (1, 2, -3)


def test_projections_take_the_corners_of_the_view_to_those_of_clip_space():
    flat, deep = matrices.orthographic(0.5, 2, 1, 5), matrices.perspective(90, 2, 1, 5)
    assert projected(flat, (1, 0.5, -1)) == [1, 1, -1]
    assert projected(flat, (-1, -0.5, -5)) == [-1, -1, 1]
    assert projected(deep, (2, 1, -1)) == pytest.approx([1, 1, -1])
    assert projected(deep, (-10, -5, -5)) == pytest.approx([-1, -1, 1])


@pytest.mark.parametrize(("scale", "normal"), [((4, 1, 1), (0.25, 0, 1)), ((1, 1, 0), (0, 0, 1))])
def test_normals_stay_upright_on_a_stretched_or_flattened_mesh(scale, normal):
    transform = matrices.transform(matrices.place(ORIGIN, ORIGIN, scale), IDENTITY, IDENTITY)
    assert matrices.transform_direction(transform.normal, (1, 0, 1)) == normal
