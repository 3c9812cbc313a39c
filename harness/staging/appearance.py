"""What an object is drawn with: its shader's passes, its properties, its keywords and its queue."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from harness.cases.model import CaseObject, NumberValue, Property
from harness.errors import Location
from harness.shaderlab.inline import inline_shader
from harness.shaderlab.model import ShaderDef
from harness.staging.library import Library
from harness.staging.passes import Chosen, choose_passes, light_mode
from harness.staging.property_checks import check_kinds
from harness.staging.queues import GEOMETRY, parse_queue
from harness.staging.sheet import plain_numbers


@dataclass(frozen=True, slots=True)
class Appearance:
    chosen: Chosen
    properties: Mapping[str, Property]
    """The object's, laid over its material's."""
    textures: Mapping[str, Any]
    """The material's."""
    keywords: frozenset[str]
    queue: int


@dataclass(frozen=True, slots=True)
class _Material:
    """A shader with the settings that a `.mat` file holds for it, or that Unity's inspector would give it."""

    shader: ShaderDef
    values: Mapping[str, Property] = field(default_factory=dict)
    textures: Mapping[str, Any] = field(default_factory=dict)
    keywords: frozenset[str] = frozenset()
    queue: int | None = None
    disabled_passes: frozenset[str] = frozenset()


def appearance(placed: CaseObject, library: Library) -> Appearance:
    material = _material(placed, library)
    chosen = choose_passes(material.shader, placed.only_pass, library)
    if material.disabled_passes and not placed.only_pass:
        enabled = tuple(each for each in chosen.passes if light_mode(each[1]) not in material.disabled_passes)
        chosen = replace(chosen, passes=enabled)
    check_kinds({**library.case.globals, **placed.properties}, chosen.declared)
    if placed.queue:
        queue = parse_queue(placed.queue.text, placed.queue.location)
    elif material.queue is not None:
        queue = material.queue
    else:
        tag = chosen.tags.get("queue")
        queue = parse_queue(tag.value, tag.location) if tag else GEOMETRY
    properties = {**material.values, **placed.properties}
    return Appearance(chosen, properties, material.textures, material.keywords | placed.keywords, queue)


def _material(placed: CaseObject, library: Library) -> _Material:
    if placed.material:
        from harness.unity.material import load_material

        path, at = placed.material.path, placed.material.location
        library.ledger.files.add(path)
        saved = load_material(path, library.project_of(path), at)
        library.ledger.files |= saved.files
        library.ledger.warnings += saved.warnings
        values = _as_properties(saved.values, saved.location)
        shader = library.remember(saved.shader)
        return _Material(shader, values, saved.textures, saved.keywords, saved.queue, saved.disabled_passes)
    if placed.shader:
        return _as_inspected(library.written(placed.shader), placed)
    return _Material(inline_shader(placed.state, placed.passes, placed.location))


def _as_inspected(shader: ShaderDef, placed: CaseObject) -> _Material:
    """In Unity's inspector, some properties switch keywords and set other properties."""
    try:
        from harness.unity.builtin import standard_overrides
        from harness.unity.keywords import implied_keywords
    except ImportError:
        return _Material(shader)

    given = {
        name: value.values for name, value in placed.properties.items() if isinstance(value, NumberValue)
    }
    defaults = {
        name: each.default for name, each in shader.properties.items() if isinstance(each.default, tuple)
    }
    values, keywords, queue = standard_overrides(shader, given)
    keywords |= implied_keywords(shader, (defaults | given).get)
    return _Material(shader, _as_properties(values, placed.location), keywords=keywords, queue=queue)


def _as_properties(values: Mapping[str, tuple[float, ...]], location: Location) -> dict[str, Property]:
    return {name: plain_numbers(numbers, location) for name, numbers in values.items()}
