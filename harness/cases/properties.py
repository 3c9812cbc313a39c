"""Properties: numbers, colours, vectors, matrices, arrays and textures."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Literal

from harness.cases import values
from harness.cases.model import (
    DEFAULT_TEXTURES,
    TEXTURE_SOURCES,
    CaseImage,
    CaseRef,
    CubeFaces,
    FileRef,
    InlinePixels,
    NumberValue,
    Property,
    TextureValue,
    Vector2,
)
from harness.cases.nodes import ListNode, MapNode, Node, Scalar, describe
from harness.cases.values import Fields
from harness.errors import InputError
from harness.spelling import nearest
from harness.text import find_path
from rasterizer.texture import Filter, Wrap

TEXTURE_KEYS = (*TEXTURE_SOURCES, "buffer", "filter", "wrap", "mipmaps", "scale", "offset")
FACE_NAMES = ("+x", "-x", "+y", "-y", "+z", "-z")

FILTERS = {member.name.lower(): member for member in Filter}
WRAPS = {member.name.lower(): member for member in Wrap}
BUFFERS: dict[str, Literal["color", "depth"]] = {"color": "color", "depth": "depth"}


def read_file(node: Node) -> FileRef:
    path = values.scalar(node).as_path()
    if not path.is_file():
        raise InputError(f"{path} is not a file. Name a file.", node.location)
    return FileRef(path, node.location)


def read_case_ref(node: Node) -> CaseRef:
    return CaseRef(values.text(node), node.location)


@lru_cache(maxsize=1024)
def read_properties(node: Node) -> Mapping[str, Property]:
    entries = values.named(node, "property names to values")
    return {
        name.text: _property(name, value)
        for name, value in entries
        if not (isinstance(value, Scalar) and value.is_null and value.text)
    }


def _property(name: Scalar, value: Node) -> Property:
    # A mapping with nothing like a texture's key is meant for a `cbuffer`'s struct.
    keys = [key.text for key, _ in value.entries] if isinstance(value, MapNode) else []
    if keys and not any(nearest(key, TEXTURE_KEYS) for key in keys):
        raise InputError(
            "A mapping is a texture, and needs one of `file`, `pixels`, `case` or `faces`. "
            f"For a struct, make each member a property, as in `{name.text}.{keys[0]}`.",
            value.location,
        )
    return _value(value)


@lru_cache(maxsize=1024)
def _value(node: Node) -> Property:
    if isinstance(node, MapNode):
        return _texture(node)
    if numbers := _numbers(node):
        return numbers
    if values.is_null(node):
        raise values.wrong(node, "a number, a colour, a vector or a texture")
    return TextureValue(_image(node), node.location)


def _numbers(node: Node) -> NumberValue | None:
    if isinstance(node, ListNode):
        return _array(node)
    if not isinstance(node, Scalar):
        return None
    typed = node.text.strip()
    if typed.startswith("#"):
        return NumberValue(values.color(node), (4,), node.location)
    if typed.startswith("(") and typed.endswith(")"):
        vector = tuple(map(values.number, values.parts(node, (2, 3, 4), "2 to 4 numbers")))
        return NumberValue(vector, (len(vector),), node.location)
    switch = values.as_boolean(node)
    number = values.as_number(node) if switch is None else float(switch)
    return None if number is None else NumberValue((number,), (), node.location)


def _array(node: ListNode) -> NumberValue:
    if not node.items:
        raise values.wrong(node, "at least one number")
    flat: list[float] = []
    shape: tuple[int, ...] | None = None
    for item in node.items:
        element = _numbers(item)
        if element is None:
            raise values.wrong(item, "a number, a colour or a list of them")
        if shape is not None and element.shape != shape:
            raise InputError("The elements of this list differ in length. Make them alike.", item.location)
        shape = element.shape
        flat += element.values
    return NumberValue(tuple(flat), (len(node.items), *(shape or ())), node.location)


def _image(node: Node) -> str | FileRef:
    """A default texture's name, or a file."""
    spelt = node if isinstance(node, Scalar) and node.quoted and not node.text else values.scalar(node)
    word = spelt.text.strip().lower()
    word = "gray" if word in ("", "grey") else word
    if word in DEFAULT_TEXTURES:
        return word
    if "." in word or find_path(spelt.text, spelt.folder):
        return read_file(node)
    match = nearest(word, DEFAULT_TEXTURES, likeness=0.7)
    remedy = (
        f"Did you mean '{match}'?"
        if match
        else "A property that sets state takes the number of Unity's enum."
    )
    raise InputError(
        f"{describe(node)} is not a number, a colour, a texture file or a default texture "
        f"({', '.join(DEFAULT_TEXTURES)}). {remedy}",
        node.location,
    )


def _texture(node: MapNode) -> TextureValue:
    fields = Fields(node, "a texture", TEXTURE_KEYS)
    return TextureValue(
        _source(fields),
        node.location,
        fields.read("filter", lambda word: values.choice(word, FILTERS, "filter"), None),
        fields.read("wrap", _wrap, None),
        fields.read("mipmaps", values.boolean, None),
        fields.read("scale", _scale, None),
        fields.read("offset", values.vector2, None),
    )


def _source(fields: Fields) -> str | FileRef | InlinePixels | CaseImage | CubeFaces:
    key = fields.one_of(*TEXTURE_SOURCES)
    if key == "case":
        buffer = fields.read("buffer", lambda word: values.choice(word, BUFFERS, "buffer"), BUFFERS["color"])
        return CaseImage(read_case_ref(fields[key]), buffer)
    if key is None:
        raise InputError("A texture needs one of `file`, `pixels`, `case` or `faces`.", fields.location)
    if "buffer" in fields:
        raise InputError("`buffer` goes with `case` only. Remove it.", fields["buffer"].location)
    if key == "faces":
        return _faces(fields[key])
    return _pixels(fields[key]) if key == "pixels" else _image(fields[key])


def _wrap(node: Node) -> tuple[Wrap, Wrap]:
    modes = [
        values.choice(part, WRAPS, "wrap mode") for part in values.parts(node, (1, 2), "one or two modes")
    ]
    return modes[0], modes[-1]


def _scale(node: Node) -> Vector2:
    uniform = values.as_number(node)
    return values.vector2(node) if uniform is None else (uniform, uniform)


@lru_cache(maxsize=256)
def _pixels(node: Node) -> InlinePixels:
    rows = []
    for row in values.items(node, "rows of colours"):
        colors = values.items(row, "colours, which is one row of pixels")
        if colors and values.as_number(colors[0]) is not None:
            raise InputError(
                "`pixels` holds rows of colours, so one pixel is [[[r, g, b, a]]].", row.location
            )
        rows.append(tuple(map(values.color, colors)))
        if len(colors) != len(rows[0]):
            raise InputError(
                f"This row has {len(colors)} pixels, and the first has {len(rows[0])}. Make them alike.",
                row.location,
            )
    if not rows or not rows[0]:
        raise InputError("`pixels` is empty. Give it a row of colours.", node.location)
    return InlinePixels(tuple(rows))


def _faces(node: Node) -> CubeFaces:
    if isinstance(node, MapNode):
        by_name = Fields(node, "`faces`", FACE_NAMES)
        faces = [by_name[name] for name in FACE_NAMES]
    else:
        faces = list(values.parts(node, (6,), f"six textures, for {', '.join(FACE_NAMES)}"))
    return CubeFaces(tuple(map(_face, faces)))


def _face(node: Node) -> str | FileRef | InlinePixels:
    if isinstance(node, Scalar) and node.text.startswith("#"):
        return InlinePixels(((values.color(node),),))
    if not isinstance(node, MapNode):
        return _pixels(node) if isinstance(node, ListNode) else _image(node)
    fields = Fields(node, "a face of a cube map", ("file", "pixels"))
    return (
        _pixels(fields["pixels"]) if fields.one_of("file", "pixels") == "pixels" else _image(fields["file"])
    )
