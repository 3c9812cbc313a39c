"""What surrounds a case's objects: the target, the camera, lights and fog."""

from functools import lru_cache

from harness.cases import values
from harness.cases.model import Camera
from harness.cases.nodes import Node, Scalar
from harness.cases.values import Fields
from harness.errors import InputError
from harness.scene.buffers import BUFFERS
from harness.scene.geometry import FLOAT32_MAX, Vector3
from harness.scene.matrices import dot, normalize, subtract
from harness.scene.model import AlphaPrecision, Target
from harness.scene.shading import Fog, FogMode, Light, LightKind

MAX_TARGET_SIZE = 8192

TARGET_KEYS = ("size", "clear", "alpha_test")
CAMERA_KEYS = ("position", "look_at", "up", "near", "far", "ortho", "fov")
LIGHT_KEYS = ("type", "color", "intensity", "direction", "position", "range", "angle")
FOG_KEYS = ("mode", "color", "density", "start", "end", "range")

ALPHA_PRECISIONS: dict[str, AlphaPrecision] = {"float": "float", "unorm8": "unorm8"}
LIGHT_KINDS = {kind.value: kind for kind in LightKind}
FOG_MODES: dict[str, FogMode | None] = {mode.value: mode for mode in FogMode} | {"off": None}

read_depth = values.between(0, 1, "A depth")
read_stencil = values.whole(0, 255, "A stencil value")

_PERSPECTIVE = Camera(position=(0.0, 0.0, -3.0), near=0.3, far=100.0)
_PARALLEL = 1e-12


@lru_cache(maxsize=256)
def read_target(node: Node) -> Target:
    fields = Fields(node, "`target`", TARGET_KEYS)
    plain = Target()
    width, height = fields.read("size", _size, (plain.width, plain.height))
    precision = fields.read("alpha_test", _alpha_precision, plain.alpha_test)
    if "clear" not in fields:
        return Target(width, height, alpha_test=precision)
    clear = Fields(fields["clear"], "`clear`", BUFFERS)
    return Target(
        width,
        height,
        clear.read("color", values.color, plain.clear_color),
        clear.read("depth", read_depth, plain.clear_depth),
        clear.read("stencil", read_stencil, plain.clear_stencil),
        precision,
    )


def _size(node: Node) -> tuple[int, int]:
    sides = (
        (node, node) if values.as_number(node) is not None else values.parts(node, (2,), "[width, height]")
    )
    width, height = map(
        values.whole(1, MAX_TARGET_SIZE, "A target's size, by the limit on each side,"), sides
    )
    return width, height


def _alpha_precision(node: Node) -> AlphaPrecision:
    return values.choice(node, ALPHA_PRECISIONS, "precision for the alpha test")


@lru_cache(maxsize=256)
def read_camera(node: Node) -> Camera:
    fields = Fields(node, "`camera`", CAMERA_KEYS)
    perspective = fields.one_of("ortho", "fov") == "fov"
    plain = _PERSPECTIVE if perspective else Camera()
    position = fields.read("position", values.vector3, plain.position)
    look_at = fields.read("look_at", values.vector3, plain.look_at)
    sight = normalize(subtract(look_at, position))
    if not dot(sight, sight):
        raise InputError("The camera looks at its own position. Move it, or change `look_at`.", node.location)
    up = fields.read("up", _direction, (0.0, 0.0, 1.0) if _are_parallel(sight, plain.up) else plain.up)
    if _are_parallel(sight, up):
        raise InputError("`up` lies along the line of sight. Point it another way.", fields["up"].location)
    near = fields.read("near", values.positive if perspective else values.number, plain.near)
    far = fields.read("far", values.number, plain.far)
    if near >= far:
        at = fields["near" if "near" in fields else "far"].location
        raise InputError(f"The camera's `near` ({near:g}) must be less than its `far` ({far:g}).", at)
    ortho = None if perspective else fields.read("ortho", values.positive, plain.ortho)
    return Camera(position, look_at, up, near, far, ortho, fields.read("fov", _opening, None))


def _opening(node: Node) -> float:
    degrees = values.number(node)
    if not 0 < degrees < 180:
        raise values.wrong(node, "an angle above 0 and below 180 degrees")
    return degrees


def _direction(node: Node) -> Vector3:
    direction = normalize(values.vector3(node))
    if not dot(direction, direction):
        raise InputError("A direction cannot be [0, 0, 0]. Point it somewhere.", node.location)
    return direction


def _are_parallel(a: Vector3, b: Vector3) -> bool:
    return 1 - abs(dot(a, b)) < _PARALLEL


def read_rgb(node: Node) -> Vector3:
    return values.color(node)[:3]


@lru_cache(maxsize=256)
def read_lights(node: Node) -> tuple[Light, ...]:
    return tuple(map(_light, values.items(node, "lights")))


def _light(node: Node) -> Light:
    fields = Fields(node, "a light", LIGHT_KEYS)
    if "position" in fields and "type" not in fields:
        text = (
            "A light is directional by default, and has no position then. Add `type: point` or `type: spot`."
        )
        raise InputError(text, fields["position"].location)
    plain = Light()
    red, green, blue = fields.read("color", read_rgb, plain.color)
    intensity = fields.read("intensity", values.between(0, FLOAT32_MAX, "An intensity"), 1.0)
    return Light(
        fields.read("type", lambda word: values.choice(word, LIGHT_KINDS, "type of light"), plain.kind),
        (red * intensity, green * intensity, blue * intensity),
        fields.read("direction", _direction, plain.direction),
        fields.read("position", values.vector3, plain.position),
        fields.read("range", values.positive, plain.range),
        fields.read("angle", _opening, plain.angle),
    )


@lru_cache(maxsize=256)
def read_fog(node: Node) -> Fog | None:
    plain = Fog()
    if isinstance(node, Scalar) and values.as_boolean(node) is not None:
        return plain if values.boolean(node) else None
    fields = Fields(node, "`fog`", FOG_KEYS)
    ranged = {fields.one_of("range", "start"), fields.one_of("range", "end")} != {None}
    start, end = fields.read("range", values.vector2, (plain.start, plain.end))
    start, end = fields.read("start", values.number, start), fields.read("end", values.number, end)
    implied = FogMode.LINEAR if ranged and "density" not in fields else plain.mode
    mode = fields.read("mode", lambda word: values.choice(word, FOG_MODES, "fog mode"), implied)
    if mode is FogMode.LINEAR and start >= end:
        raise InputError(f"Fog's `start` ({start:g}) must be less than its `end` ({end:g}).", node.location)
    color = fields.read("color", values.color, plain.color)
    density = fields.read("density", values.between(0, FLOAT32_MAX, "A density"), plain.density)
    return None if mode is None else Fog(mode, color, density, start, end)
