"""A case's objects and their meshes."""

from collections.abc import Callable
from functools import lru_cache

from harness.cases import values
from harness.cases.model import BUILTIN_MESHES, CaseObject, FileRef, InlineMesh, Rows
from harness.cases.nodes import MapNode, Node, describe
from harness.cases.properties import read_file, read_properties
from harness.cases.values import Fields
from harness.errors import InputError
from harness.scene.geometry import Vector3
from harness.spelling import suggest

OBJECT_KEYS = (
    *("name", "mesh", "position", "rotation", "scale", "color", "properties"),
    *("state", "passes", "shader", "material", "queue", "keywords", "pass"),
)
MESH_KEYS = ("positions", "triangles", "normals", "tangents", "uvs", "uvs2", "colors")

_ORIGIN = (0.0, 0.0, 0.0)
_STRAY_KEY = f"Render state goes under `state` or `passes`. An object has: {', '.join(OBJECT_KEYS)}."


@lru_cache(maxsize=64)
def read_objects(node: Node) -> tuple[CaseObject, ...]:
    if isinstance(node, MapNode):
        return tuple(_object(value, name.text) for name, value in node.entries if not values.is_null(value))
    return tuple(_object(item, "") for item in values.items(node, "objects, or a mapping of them by name"))


@lru_cache(maxsize=1024)
def _object(node: Node, name: str) -> CaseObject:
    fields = Fields(node, f"the object '{name}'" if name else "an object", OBJECT_KEYS, otherwise=_STRAY_KEY)
    fields.one_of("shader", "material", "state")
    fields.one_of("shader", "material", "passes")
    return CaseObject(
        location=node.location,
        name=fields.read("name", values.text, name),
        mesh=fields.read("mesh", _mesh, "quad"),
        position=fields.read("position", _vector, _ORIGIN),
        rotation=fields.read("rotation", _vector, _ORIGIN),
        scale=fields.read("scale", _scale, (1.0, 1.0, 1.0)),
        color=fields.read("color", values.color, None),
        properties=fields.read("properties", read_properties, {}),
        state=fields.read("state", _pass, None),
        passes=fields.read("passes", _passes, ()),
        shader=fields.read("shader", values.scalar, None),
        material=fields.read("material", read_file, None),
        queue=fields.read("queue", values.scalar, None),
        keywords=fields.read("keywords", _keywords, frozenset[str]()),
        only_pass=fields.read("pass", values.scalar, None),
    )


_vector = lru_cache(maxsize=1024)(values.vector3)


@lru_cache(maxsize=1024)
def _scale(node: Node) -> Vector3:
    uniform = values.as_number(node)
    return values.vector3(node) if uniform is None else (uniform, uniform, uniform)


def _keywords(node: Node) -> frozenset[str]:
    return frozenset(keyword for word in values.words(node) for keyword in word.split())


def _pass(node: Node) -> MapNode:
    if not isinstance(node, MapNode):
        raise values.wrong(node, "a mapping of ShaderLab commands, such as `Cull: Off` with its colon")
    return node


def _passes(node: Node) -> tuple[MapNode, ...]:
    passes = values.items(node, "passes")
    if not passes:
        raise InputError(
            "With no passes the object draws nothing. List one, or drop `passes`.", node.location
        )
    return tuple(map(_pass, passes))


@lru_cache(maxsize=256)
def _mesh(node: Node) -> str | FileRef | InlineMesh:
    if isinstance(node, MapNode):
        return _inline_mesh(node)
    word = values.text(node).lower()
    if word in BUILTIN_MESHES:
        return word
    if "." not in word:
        raise InputError(f"Unknown mesh {describe(node)}. {suggest(word, BUILTIN_MESHES)}", node.location)
    return read_file(node)


def _inline_mesh(node: MapNode) -> InlineMesh:
    fields = Fields(node, "a mesh", MESH_KEYS)
    positions = tuple(map(values.vector3, values.items(fields["positions"], "positions")))
    corners = values.items(fields["triangles"], "triangles")
    if not positions or not corners:
        raise InputError("This mesh is empty. Give it `positions` and `triangles`.", node.location)
    index = values.whole(0, len(positions) - 1, f"An index into {len(positions)} positions")
    triangles = tuple(tuple(map(index, values.parts(row, (3,), "three indices"))) for row in corners)

    def attribute(key: str, read_row: Callable[[Node], tuple[float, ...]]) -> Rows | None:
        if key not in fields:
            return None
        rows = values.items(fields[key], key)
        if len(rows) != len(positions):
            raise InputError(
                f"There are {len(rows)} `{key}` for {len(positions)} positions. Give one for each.",
                fields[key].location,
            )
        return tuple(map(read_row, rows))

    return InlineMesh(
        positions,
        triangles,
        normals=attribute("normals", values.vector3),
        tangents=attribute("tangents", _tangent),
        uvs=attribute("uvs", values.vector2),
        uvs2=attribute("uvs2", values.vector2),
        colors=attribute("colors", values.color),
    )


def _tangent(node: Node) -> tuple[float, ...]:
    return (*map(values.number, values.parts(node, (3, 4), "a tangent, [x, y, z, w]")), 1.0)[:4]
