import math

import pytest

from rasterizer.portable import sin_cos, sin_cos_degrees


def test_quarter_turns_are_exact():
    assert [sin_cos_degrees(angle) for angle in (0, 90, 180, -90, 720)] == [
        (0, 1),
        (1, 0),
        (0, -1),
        (-1, 0),
        (0, 1),
    ]


def test_other_angles_agree_with_libm():
    for step in range(-200, 200):
        angle = step * 0.0731
        assert sin_cos(angle) == pytest.approx((math.sin(angle), math.cos(angle)), abs=1e-14)
