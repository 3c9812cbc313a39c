"""The arrays that Python hands to the kernels, and the bundles in which kernels pass them on."""

import struct
from typing import Any, NamedTuple, get_type_hints

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.int32]
Reals = NDArray[np.float64]
Records = NDArray[Any]
"""A structured array. Kernels read a record's fields as attributes."""

SUBPIXEL_BITS = 8
PIXEL = 1 << SUBPIXEL_BITS
GUARD_BAND = (1 << 15) * PIXEL
"""How far from the viewport's centre a vertex may lie. Edge functions then stay under 2^53."""
STRIP_BITS = 5
"""Threads own strips of 32 rows."""
MAX_CORNERS = 16
"""Of a clipped triangle: three, one more for each plane, and room for rounding."""


class Settings(NamedTuple):
    """One draw's state, flat. Kernels get it as a record, which numba takes far faster than a tuple."""

    # The viewport, in sub-pixels, and the pixels that may be written.
    center_x: float
    center_y: float
    half_width: float
    half_height: float
    left: int
    top: int
    right: int
    bottom: int
    target_height: int
    pitch: int

    cull: int
    clockwise_is_front: int

    depth_near: float
    depth_span: float
    depth_low: float
    depth_high: float
    depth_clip: int
    offset_factor: float
    offset_constant: float
    depth_compare: int
    depth_write: int
    early_depth: int

    alpha_compare: int
    alpha_reference: float
    alpha_unorm8: int

    stencil: int
    stencil_reference: int
    stencil_read_mask: int
    stencil_write_mask: int
    front_compare: int
    front_pass: int
    front_fail: int
    front_depth_fail: int
    back_compare: int
    back_pass: int
    back_fail: int
    back_depth_fail: int

    blend: int
    color_source: int
    color_destination: int
    color_operation: int
    alpha_source: int
    alpha_destination: int
    alpha_operation: int
    constant_red: float
    constant_green: float
    constant_blue: float
    constant_alpha: float
    write_mask: int
    """The bits of a stored pixel that the colour mask lets through."""

    reads_builtins: int
    alignment: int
    """A block starts at a multiple of this: 2 where derivatives need whole quads, else 1."""
    tracing: int
    probe: int
    """The pixel whose fragments are noted, or -1."""


class TextureUnit(NamedTuple):
    """One bound texture. `rasterizer.binding.pack` says how its texels lie."""

    start: int
    width: int
    height: int
    faces: int
    levels: int
    texel_words: int
    """1 for RGBA8, 4 for float32."""
    filter: int
    wrap_u: int
    wrap_v: int


class Event(NamedTuple):
    """One fragment at the probed pixel."""

    triangle: int
    front_facing: int
    fate: int
    red: float
    green: float
    blue: float
    alpha: float
    tested_alpha: float
    depth: int
    color_before: int
    depth_before: int
    stencil_before: int
    color_after: int
    depth_after: int
    stencil_after: int


def _record(fields: Any) -> np.dtype[Any]:
    kinds = {int: np.int64, float: np.float64}
    return np.dtype([(name, kinds[kind]) for name, kind in get_type_hints(fields).items()], align=True)


SETTINGS, TEXTURE_UNIT, EVENT = _record(Settings), _record(TextureUnit), _record(Event)

_SETTINGS_BYTES = struct.Struct(
    "=" + "".join("d" if SETTINGS[name].kind == "f" else "q" for name in Settings._fields)
)


def settings_record(settings: Settings) -> Records:
    return np.frombuffer(_SETTINGS_BYTES.pack(*settings), SETTINGS)


GROUP = np.dtype([("pixel", "i8"), ("triangle", "i4"), ("front", "?"), ("culled", "?")], align=True)
"""Where the 4 x 4 fragments of a group came from. `pixel` is the top left one's place in the buffers."""

# A tally has a count for each Fate, then these.
CULLED_TRIANGLES, DRAWN_TRIANGLES, EVENTS, TALLY_SIZE = range(6, 10)


class Machine(NamedTuple):
    """One stage of a program, ready to run."""

    code: Words
    registers: Words
    units: Records
    texels: Words


class Vertices(NamedTuple):
    """The vertex stage's results. Each thread has spare vertices at the end, for corners made by clipping."""

    shaded: NDArray[np.float32]
    """A row for each part of the clip position, then one for each varying."""
    interpolation: Words
    outside: Words
    x: Words
    """In the window, snapped to sub-pixels."""
    y: Words
    z: Reals
    inverse_w: Reals


class Tables(NamedTuple):
    """Triangles that are set up. `rasterizer.kernels.set_up` names the rows."""

    words: Words
    reals: Reals


# numba takes plain tuples from Python far faster than named ones.
VertexArrays = tuple[NDArray[np.float32], Words, Words, Words, Words, Reals, Reals]
Workspace = tuple[Words, Records, Words, Reals, Reals, Reals, NDArray[np.uint32]]
"""Registers, groups, the two tables, the varyings' planes, two polygons and a clipped triangle's pieces."""


class Buffers(NamedTuple):
    """Flat, and padded to whole blocks."""

    color: Words
    depth: Words
    stencil: NDArray[np.uint8]


class Recording(NamedTuple):
    tally: NDArray[np.int64]
    overdraw: Words
    events: Records
