"""The JSON Schema of case files, with which editors complete and check them.

No key is required, since any file or entry of `cases` may be partial.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from harness.cases.model import BUILTIN_MESHES, DEFAULT_TEXTURES, FORMAT_VERSION
from harness.cases.properties import BUFFERS, FACE_NAMES, FILTERS, WRAPS
from harness.cases.setting import ALPHA_PRECISIONS, FOG_MODES, LIGHT_KINDS, MAX_TARGET_SIZE

Schema = dict[str, Any]

_TEXT: Schema = {"type": "string"}
_WORD: Schema = {"type": ["string", "number", "boolean"]}
_SWITCH: Schema = {"type": "boolean"}
_ANYTHING: Schema = {}


def _ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _any_of(*choices: Schema) -> Schema:
    return {"anyOf": [*choices, _ref("later")]}


def _told(schema: Schema, description: str) -> Schema:
    # Beside a $ref, draft 7 ignores all other keywords.
    return {"description": description, **({"allOf": [schema]} if "$ref" in schema else schema)}


def _in_any_case(words: Iterable[str]) -> str:
    spelt = (
        "".join(f"[{c.lower()}{c.upper()}]" if c.isalpha() else f"[{c}]" for c in word) for word in words
    )
    return f"^({'|'.join(spelt)})$"


def _record(keys: Mapping[str, Schema], other_keys: str = r"\$") -> Schema:
    patterns = {_in_any_case(keys): _ANYTHING, other_keys: _ANYTHING}
    return {
        "type": "object",
        "properties": dict(keys),
        "patternProperties": patterns,
        "additionalProperties": False,
    }


def _fields(**keys: Schema) -> Schema:
    return _any_of(_record(keys))


def _named(values: Schema) -> Schema:
    return {"type": "object", "additionalProperties": values}


def _list(item: Schema, least: int = 0, most: int | None = None) -> Schema:
    return {"type": "array", "items": item, "minItems": least} | ({} if most is None else {"maxItems": most})


def _choice(words: Iterable[str], *others: Schema) -> Schema:
    listed = list(words)
    return _any_of({"enum": listed}, {"type": "string", "pattern": _in_any_case(listed)}, *others)


def _number(kind: str = "number", **bounds: float) -> Schema:
    return _any_of({"type": kind, **bounds}, _ref("numeral"))


def _tuple(item: Schema, least: int, most: int | None = None) -> Schema:
    return _any_of(_list(item, least, most or least), {"type": "string", "pattern": ","})


_NUMBER, _VECTOR2, _VECTOR3, _COLOR = (_ref(name) for name in ("number", "vector2", "vector3", "color"))
_UNIT = _number(minimum=0, maximum=1)
_BYTE = _number("integer", minimum=0, maximum=255)
_COUNT = _number("integer", minimum=0)
_POSITIVE = _number(exclusiveMinimum=0)
_ANGLE = _number(exclusiveMinimum=0, exclusiveMaximum=180)
_WORDS = _any_of(_WORD, _list(_WORD))


def _setting() -> dict[str, Schema]:
    side = _number("integer", minimum=1, maximum=MAX_TARGET_SIZE)
    target = _fields(
        size=_told(_any_of(side, _tuple(side, 2)), "Width and height in pixels; 64 x 64 by default."),
        clear=_fields(color=_COLOR, depth=_UNIT, stencil=_BYTE),
        alpha_test=_told(_choice(ALPHA_PRECISIONS), "The precision in which the alpha test compares."),
    )
    camera = _fields(
        position=_VECTOR3,
        look_at=_VECTOR3,
        up=_VECTOR3,
        near=_NUMBER,
        far=_NUMBER,
        ortho=_told(_POSITIVE, "Half the height of an orthographic view."),
        fov=_told(_ANGLE, "The vertical field of view, in degrees."),
    )
    light = _fields(
        type=_choice(LIGHT_KINDS),
        color=_COLOR,
        intensity=_number(minimum=0),
        direction=_told(_VECTOR3, "The way the light travels."),
        position=_VECTOR3,
        range=_POSITIVE,
        angle=_told(_ANGLE, "A spot's whole cone, in degrees."),
    )
    fog = _fields(
        mode=_choice(FOG_MODES, {"const": False}),
        color=_COLOR,
        density=_number(minimum=0),
        start=_NUMBER,
        end=_NUMBER,
        range=_told(_VECTOR2, "`start` and `end` as a pair."),
    )
    return {
        "target": _told(target, "What is drawn into."),
        "camera": _told(camera, "By default orthographic, so that a quad fills a square target."),
        "ambient": _told(_COLOR, "The ambient light."),
        "lights": _any_of(_list(light)),
        "fog": _told(_choice(("on", "off"), _SWITCH, fog), "Scene fog."),
        "time": _told(_NUMBER, "Seconds, for _Time."),
        "globals": _told(_ref("properties"), "Properties that every object sees."),
        "project": _told(_any_of(_TEXT), "A Unity project's folder, for shader names and GUIDs."),
    }


def _properties() -> Schema:
    pixels = _any_of(_list(_any_of(_list(_COLOR, 1)), 1))
    face = _any_of(_TEXT, pixels, _record({"file": _TEXT, "pixels": pixels}))
    wrap = _choice(WRAPS)
    texture = _fields(
        file=_any_of(_TEXT),
        pixels=_told(pixels, "Rows of colours, top row first."),
        case=_told(_any_of(_WORD), "A name in this file's `cases`, or an id."),
        faces=_told(_any_of(_list(face, 6, 6), _record(dict.fromkeys(FACE_NAMES, face))), "A cube map."),
        buffer=_choice(BUFFERS),
        filter=_choice(FILTERS),
        wrap=_any_of(wrap, _tuple(wrap, 2)),
        mipmaps=_ref("switch"),
        scale=_any_of(_NUMBER, _VECTOR2),
        offset=_VECTOR2,
    )
    array = _list({"type": ["number", "string", "boolean", "array"]}, 1)
    return _any_of(_named(_any_of({"enum": list(DEFAULT_TEXTURES)}, _WORD, array, texture)))


def _pass(commands: Mapping[str, Sequence[str]]) -> Schema:
    text = _any_of(_WORD, _list(_ANYTHING))
    keys = {
        word: _any_of(text, _record(dict.fromkeys(inner, text)) if inner else {"type": "object"})
        for word, inner in commands.items()
    }
    stage = _fields(texture=text, combine=text, constantColor=text)
    keys["SetTexture"] = _any_of(stage, _list(_any_of(stage, _TEXT)), _TEXT)
    keys["Program"] = _fields(
        file=_TEXT, source=_TEXT, vertex=_TEXT, fragment=_TEXT, dialect=_choice(("unity", "d3d"))
    )
    return _told(_any_of(_record(keys)), "ShaderLab's commands, each with ShaderLab's argument text.")


def _object() -> Schema:
    def rows(row: Schema) -> Schema:
        return _any_of(_list(row, 1))

    mesh = _record(
        {
            "positions": rows(_VECTOR3),
            "triangles": _told(rows(_tuple(_COUNT, 3)), "Indices from 0. Clockwise is the front."),
            "normals": rows(_VECTOR3),
            "tangents": rows(_tuple(_NUMBER, 3, 4)),
            "uvs": rows(_VECTOR2),
            "uvs2": rows(_VECTOR2),
            "colors": rows(_COLOR),
        }
    )
    return _fields(
        name=_any_of(_WORD),
        mesh=_choice(BUILTIN_MESHES, {"type": "string", "pattern": r"\."}, mesh),
        position=_VECTOR3,
        rotation=_told(_VECTOR3, "Degrees, applied round z, then x, then y."),
        scale=_any_of(_NUMBER, _VECTOR3),
        color=_told(_COLOR, "One vertex colour for the whole mesh."),
        properties=_ref("properties"),
        state=_told(_ref("pass"), "Defaults for every pass."),
        passes=_any_of(_list(_ref("pass"), 1)),
        shader=_told(_any_of(_TEXT), "The path or the name of a shader, or its ShaderLab text."),
        material=_told(_any_of(_TEXT), "A .mat file."),
        queue=_told(_any_of(_WORD), "Such as Transparent+1 or 2450."),
        keywords=_told(_WORDS, "The shader keywords that are on."),
        **{"pass": _told(_any_of(_WORD), "Draws only this pass: an index from 0, or a name.")},
    )


def _judging() -> dict[str, Schema]:
    pixel = _fields(
        at=_told(_tuple(_COUNT, 2), "[x, y] from the top left."),
        rect=_told(_tuple(_COUNT, 4), "[x, y, width, height] from the top left."),
        color=_COLOR,
        depth=_UNIT,
        stencil=_BYTE,
        within=_told(_BYTE, "How many 8-bit steps the colour may be off."),
    )
    expect = _fields(
        golden=_told(_ref("switch"), "Colour, depth and stencil equal the stored golden."),
        pixels=_any_of(_list(pixel, 1), pixel),
        drawn=_told(
            _any_of(_COUNT, _fields(min=_COUNT, max=_COUNT)), "Pixels that are not the clear colour."
        ),
        same_as=_told(_WORDS, "A name in this file's `cases`, or an id."),
        differs_from=_told(_WORDS, "A name in this file's `cases`, or an id."),
        invariants=_told(_WORDS, "`all`, or a list of names."),
    )
    excuse = _any_of(_WORD, _named(_any_of(_WORD)))
    return {
        "expect": _told(expect, "All by which the case is judged; by default, its golden."),
        "tolerance": _told(
            _fields(steps=_BYTE, pixels=_COUNT), "How far the picture may be from its golden."
        ),
        "xfail": _told(excuse, "Why the case is known to fail: a reason, or one for each backend."),
        "skip": _told(excuse, "Why the case is not run: a reason, or one for each backend."),
    }


def case_schema(commands: Mapping[str, Sequence[str]]) -> Schema:
    """`commands` holds each key of a pass, with the keys that it holds in turn."""
    axis = {"anyOf": [_list(_ANYTHING, 1), {"type": "object", "minProperties": 1}]}
    case = {
        "description": _any_of(_WORD),
        "tags": _told(_WORDS, "For `--tag`."),
        **_setting(),
        "objects": _told(
            _any_of(_list(_ref("object")), _named(_ref("object"))), "A list, or a mapping by name."
        ),
        **_judging(),
        "matrix": _told(_any_of(_named(axis)), "One case for each combination. Use an axis as $name."),
    }
    whole_file = {
        "version": {"type": "integer", "minimum": 1, "maximum": FORMAT_VERSION},
        "extends": _told(_any_of(_TEXT, _list(_TEXT)), "A file to lay this one over."),
        "cases": _told(_named(_any_of(_record(case))), "Partial cases, each laid over the rest of the file."),
    }
    hex_color = {"type": "string", "pattern": "^#([0-9a-fA-F]{2}){3,4}$"}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A renderstate-harness case file",
        **_record(whole_file | case, other_keys=r"^(_|x-|\.)"),
        "definitions": {
            "later": _told(
                {"anyOf": [{"type": "null"}, {"type": "string", "pattern": r"\$"}]},
                "A variable of the matrix, or a null that removes what lies beneath.",
            ),
            "numeral": {"type": "string", "pattern": r"^[-+.0-9][-+./ 0-9a-fA-FxX_]*$"},
            "number": _number(),
            "switch": _choice(("on", "off", "yes", "no"), _SWITCH),
            "vector2": _tuple(_NUMBER, 2),
            "vector3": _tuple(_NUMBER, 3),
            "color": _told(
                _any_of(_tuple(_UNIT, 3, 4), hex_color), '3 or 4 numbers in 0..1, or "#rrggbb[aa]".'
            ),
            "properties": _properties(),
            "pass": _pass(commands),
            "object": _object(),
        },
    }
