"""How a case is judged: `expect`, `tolerance`, `xfail` and `skip`."""

from functools import lru_cache

from harness.cases import values
from harness.cases.model import (
    CaseRef,
    DrawnExpectation,
    Excuse,
    Expect,
    InvariantExpectation,
    PixelExpectation,
    Tolerance,
)
from harness.cases.nodes import MapNode, Node
from harness.cases.properties import read_case_ref
from harness.cases.setting import MAX_TARGET_SIZE, read_depth, read_stencil
from harness.cases.values import Fields
from harness.errors import InputError
from rasterizer.state import Rect

EXPECT_KEYS = ("golden", "pixels", "drawn", "same_as", "differs_from", "invariants")
PIXEL_KEYS = ("at", "rect", "color", "depth", "stencil", "within")
DRAWN_KEYS = ("min", "max")
TOLERANCE_KEYS = ("steps", "pixels")

# With 255 steps any two colours match.
_read_steps = values.whole(0, 254, "A difference in 8-bit steps")
_read_count = values.whole(0, MAX_TARGET_SIZE * MAX_TARGET_SIZE, "A count of pixels")
_read_coordinate = values.whole(-(2**31), 2**31, "A pixel's coordinate")


def _compares_nothing(what: str, remedy: str, node: Node) -> InputError:
    return InputError(f"{what} compares nothing, so it could never fail. {remedy}", node.location)


@lru_cache(maxsize=1024)
def read_expect(node: Node, width: int, height: int) -> Expect:
    fields = Fields(node, "`expect`", EXPECT_KEYS)
    expect = Expect(
        fields.read("golden", values.boolean, False),
        fields.read("pixels", lambda listed: _pixels(listed, width, height), ()),
        fields.read("drawn", lambda count: _drawn(count, width * height), None),
        fields.read("same_as", _others, ()),
        fields.read("differs_from", _others, ()),
        fields.read("invariants", _invariants, None),
    )
    if expect == Expect():
        raise _compares_nothing("`expect`", f"Give it one of: {', '.join(EXPECT_KEYS)}.", node)
    return expect


def _pixels(node: Node, width: int, height: int) -> tuple[PixelExpectation, ...]:
    listed = values.one_or_many(node)
    if not listed:
        raise _compares_nothing("An empty `pixels`", "List a pixel, or remove the key.", node)
    return tuple(_pixel(item, width, height) for item in listed)


@lru_cache(maxsize=1024)
def _pixel(node: Node, width: int, height: int) -> PixelExpectation:
    fields = Fields(node, "an entry of `pixels`", PIXEL_KEYS)
    if not any(buffer in fields for buffer in ("color", "depth", "stencil")):
        raise _compares_nothing("This entry of `pixels`", "Give it a `color`, `depth` or `stencil`.", node)
    return PixelExpectation(
        _region(fields, width, height),
        node.location,
        fields.read("color", values.color, None),
        fields.read("depth", read_depth, None),
        fields.read("stencil", read_stencil, None),
        fields.read("within", _read_steps, 0),
    )


def _region(fields: Fields, width: int, height: int) -> Rect:
    key = fields.one_of("at", "rect")
    if key is None:
        return Rect(0, 0, width, height)
    count, wanted = (2, "[x, y]") if key == "at" else (4, "[x, y, width, height]")
    typed = [_read_coordinate(part) for part in values.parts(fields[key], (count,), wanted)]
    rect = Rect(*[*typed, 1, 1][:4])
    if rect.width < 1 or rect.height < 1:
        raise _compares_nothing("An empty `rect`", f"It is {wanted}.", fields[key])
    if rect.x < 0 or rect.y < 0 or rect.x + rect.width > width or rect.y + rect.height > height:
        raise InputError(
            f"`{key}: {typed}` lies outside the {width} x {height} target. "
            f"It is {wanted}, counted from 0 at the top left.",
            fields[key].location,
        )
    return rect


def _drawn(node: Node, area: int) -> DrawnExpectation:
    if isinstance(node, MapNode):
        fields = Fields(node, "`drawn`", DRAWN_KEYS)
        least, most = fields.read("min", _read_count, 0), fields.read("max", _read_count, area)
    else:
        least = most = _read_count(node)
    if least > area:
        raise InputError(f"`drawn` asks for {least} pixels, outside a target of {area}.", node.location)
    if least > most:
        raise InputError(f"`min` ({least}) is above `max` ({most}). Swap them.", node.location)
    if least == 0 and most >= area:
        raise _compares_nothing("This `drawn`", f"Give a `min` above 0, or a `max` below {area}.", node)
    return DrawnExpectation(least, most, node.location)


def _others(node: Node) -> tuple[CaseRef, ...]:
    others = tuple(map(read_case_ref, values.one_or_many(node)))
    if not others:
        raise _compares_nothing("An empty list of cases", "Name a case, or remove the key.", node)
    return others


def _invariants(node: Node) -> InvariantExpectation:
    names = tuple(name.lower() for name in values.words(node))
    if not names:
        raise _compares_nothing("An empty `invariants`", "Name one, or write `all`.", node)
    return InvariantExpectation("all" if names == ("all",) else names, node.location)


def read_tolerance(node: Node, area: int) -> Tolerance:
    fields = Fields(node, "`tolerance`", TOLERANCE_KEYS)
    tolerance = Tolerance(fields.read("steps", _read_steps, 0), fields.read("pixels", _read_count, 0))
    if tolerance.pixels >= area:
        raise _compares_nothing("A tolerance of every pixel", f"Keep `pixels` below {area}.", node)
    return tolerance


def read_excuse(node: Node) -> Excuse:
    if not isinstance(node, MapNode):
        return Excuse(_reason(node))
    reasons = {name.text: _reason(value) for name, value in node.entries}
    return Excuse(by_backend={name: reason for name, reason in reasons.items() if reason is not None})


def _reason(node: Node) -> str | None:
    switch = values.as_boolean(node)
    if switch is False or values.is_null(node):
        return None
    return "no reason given" if switch else values.text(node)
