"""Trigonometry from exactly rounded operations, since each platform's libm gives other last bits."""

import math

_TERMS = 10


def sin_cos_degrees(degrees: float) -> tuple[float, float]:
    """The sine and the cosine. They are exact at multiples of 90 degrees."""
    turned = math.fmod(degrees, 360.0)  # Exact on every platform.
    quarter = round(turned / 90.0)
    sine, cosine = _near_zero((turned - 90.0 * quarter) * (math.pi / 180.0))
    for _ in range(quarter % 4):
        sine, cosine = cosine, 0.0 - sine
    return sine, cosine


def sin_cos(radians: float) -> tuple[float, float]:
    return sin_cos_degrees(radians * (180.0 / math.pi))


def _near_zero(x: float) -> tuple[float, float]:
    """Taylor series, good to the last bit or two within an eighth of a turn."""
    square = x * x
    sine = cosine = 1.0
    for n in range(2 * _TERMS, 0, -2):
        sine = 1.0 - sine * square / (n * (n + 1))
        cosine = 1.0 - cosine * square / (n * (n - 1))
    return sine * x, cosine
