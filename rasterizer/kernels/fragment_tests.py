"""The arithmetic of the alpha, stencil and depth tests."""

from rasterizer.simd.bridge import lanewise
from rasterizer.simd.lanes import Lanes, alike, at_least, at_most, by_case, clamp, floats, ints, select
from rasterizer.state import DEPTH_MAX, Compare, StencilOp


@lanewise
def passes(compare: Lanes, incoming: Lanes, other: Lanes) -> Lanes:
    left, right = alike(incoming, other)
    cases = {
        Compare.NEVER: lambda: [(left < right) & 0],
        Compare.LESS: lambda: [left < right],
        Compare.EQUAL: lambda: [left == right],
        Compare.LEQUAL: lambda: [left <= right],
        Compare.GREATER: lambda: [left > right],
        Compare.NOT_EQUAL: lambda: [left != right],
        Compare.GEQUAL: lambda: [left >= right],
        Compare.ALWAYS: lambda: [(left < right) | 1],
    }
    return by_case(compare, cases)[0]


@lanewise
def stored_depth(z: Lanes) -> Lanes:
    """`z` is float64, in 0..1."""
    return ints(z * float(DEPTH_MAX) + 0.5)


def stored_channel(value: Lanes) -> Lanes:
    return ints(clamp(value, 0.0, 1.0) * 255.0 + 0.5)


@lanewise
def tested_alpha(alpha: Lanes, unorm8: Lanes) -> Lanes:
    """The alpha test's left operand."""
    return select(unorm8 != 0, floats(stored_channel(alpha)), select(alpha != alpha, 0.0, alpha))


@lanewise
def stencil_result(operation: Lanes, stored: Lanes, reference: Lanes) -> Lanes:
    cases = {
        StencilOp.KEEP: lambda: [stored],
        StencilOp.ZERO: lambda: [stored & 0],
        StencilOp.REPLACE: lambda: [ints(reference)],
        StencilOp.INCR_SAT: lambda: [at_most(stored + 1, 255)],
        StencilOp.DECR_SAT: lambda: [at_least(stored - 1, 0)],
        StencilOp.INVERT: lambda: [stored ^ 255],
        StencilOp.INCR_WRAP: lambda: [(stored + 1) & 255],
        StencilOp.DECR_WRAP: lambda: [(stored - 1) & 255],
    }
    return by_case(operation, cases)[0]


@lanewise
def through_mask(new: Lanes, old: Lanes, mask: Lanes) -> Lanes:
    return (new & mask) | (old & ~mask)
