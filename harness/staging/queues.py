"""Render queues."""

import re

from harness.errors import InputError, Location
from harness.spelling import suggest

GEOMETRY = 2000
LAST_OPAQUE = 2500
"""Later queues are drawn far to near."""

OVERLAY = 4000
_LAST = 5000
_NAMES = {
    "Background": 1000,
    "Geometry": GEOMETRY,
    "AlphaTest": 2450,
    "Transparent": 3000,
    "Overlay": OVERLAY,
}
_BY_KEY = {name.lower(): queue for name, queue in _NAMES.items()} | {"geometrylast": LAST_OPAQUE}
_QUEUE = re.compile(r"(?P<name>[a-z]*)(?P<offset>[+-]?[0-9]{1,9})?")


def parse_queue(text: str, location: Location) -> int:
    """`Transparent`, `Geometry+1` or `2450`."""
    match = _QUEUE.fullmatch("".join(text.lower().split()))
    if not match or not match[0] or (match["name"] and match["name"] not in _BY_KEY):
        remedy = suggest(match["name"] if match else text, _NAMES)
        raise InputError(f"{text!r} is not a queue, such as Geometry+1 or 2450. {remedy}", location)
    queue = _BY_KEY.get(match["name"], 0) + int(match["offset"] or 0)
    if not match["name"] and not 0 <= queue <= _LAST:
        raise InputError(f"queue {queue} is out of range. Give a number from 0 to {_LAST}", location)
    return queue
