"""A fingerprint of all that decides a scene's pixels."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from enum import Enum

import numpy as np

from harness.scene.model import Scene
from harness.scene.shading import Shader


def digest(scene: Scene) -> str:
    """The same on every machine, and wherever the case's files lie. Names and origins are left out."""
    total = hashlib.sha256()
    for part in _parts(scene):
        total.update(part if isinstance(part, bytes) else f"{len(part)}:{part}".encode(errors="replace"))
    return total.hexdigest()


def _parts(value: object) -> Iterator[str | bytes]:
    if isinstance(value, Shader):
        yield from _parts((value.source, value.vertex_entry, value.fragment_entry, value.dialect))
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype.name}{value.shape}"
        yield value.tobytes()
    elif is_dataclass(value):
        yield type(value).__name__
        yield from _parts([getattr(value, field.name) for field in fields(value) if field.compare])
    elif isinstance(value, Mapping):
        yield from _parts([(key, value[key]) for key in sorted(value)])
    elif isinstance(value, tuple | list):
        yield f"[{len(value)}"
        for item in value:
            yield from _parts(item)
    elif isinstance(value, Enum):
        yield str(value.value)
    else:
        yield repr(float(value)) if isinstance(value, float | int | np.number) else str(value)
