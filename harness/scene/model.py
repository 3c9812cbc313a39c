"""A scene: a target, and the steps that draw into it. Change one with `dataclasses.replace`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from harness.errors import Location, Note
from harness.scene.geometry import Mesh, Transform
from harness.scene.shading import FixedFunction, Hlsl
from rasterizer.state import Color, Rect, RenderState
from rasterizer.texture import Image, Sampler

Buffer = Literal["color", "depth", "stencil"]
AlphaPrecision = Literal["float", "unorm8"]


@dataclass(frozen=True, slots=True)
class Target:
    width: int = 64
    height: int = 64
    clear_color: Color = (0.0, 0.0, 0.0, 1.0)
    clear_depth: float = 1.0
    clear_stencil: int = 0
    alpha_test: AlphaPrecision = "float"

    @property
    def bounds(self) -> Rect:
        return Rect(0, 0, self.width, self.height)


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a resolved value came from."""

    location: Location
    text: str
    """As the user wrote it: "AlphaTest Greater [_Cutoff]"."""
    via: str = ""
    """How it got to the draw, if not directly: "SubShader; _Cutoff = 0.5 at leaves.yaml:9"."""


@dataclass(frozen=True, slots=True)
class Provenance:
    """What a draw is called and where its values came from. None of it changes a pixel."""

    object_index: int = 0
    """The object's place in the file, from 0."""
    object_name: str = ""
    pass_index: int = 0
    """The pass's place in its shader, from 0."""
    pass_name: str = ""
    queue: int = 2000
    location: Location | None = None
    """Of the pass."""
    origins: Mapping[str, Origin] = field(default_factory=dict)
    """By ShaderLab's word: "ZTest", "Stencil.Ref", "SetTexture.0". Defaults are absent."""

    @property
    def object_label(self) -> str:
        return self.object_name or f"object {self.object_index + 1}"

    def __str__(self) -> str:
        named = f' "{self.pass_name}"' if self.pass_name else ""
        return f"pass {self.pass_index + 1}{named} of {self.object_label}"


@dataclass(frozen=True, slots=True, weakref_slot=True)
class Draw:
    """One pass over one mesh. A case gives an alpha test only to a `FixedFunction` draw."""

    mesh: Mesh
    transform: Transform
    state: RenderState
    shading: FixedFunction | Hlsl
    provenance: Provenance = field(default=Provenance(), compare=False)


@dataclass(frozen=True, slots=True)
class Grab:
    """Copies the colour buffer, for later draws to read as `Grabbed(name)`."""

    name: str
    provenance: Provenance = field(default=Provenance(), compare=False)


@dataclass(frozen=True, slots=True)
class Scene:
    target: Target
    steps: tuple[Draw | Grab, ...]
    warnings: tuple[Note, ...] = field(default=(), compare=False)

    @property
    def draws(self) -> tuple[Draw, ...]:
        return tuple(step for step in self.steps if isinstance(step, Draw))


@dataclass(frozen=True, slots=True)
class Grabbed:
    """The latest `Grab` of this name."""

    name: str


@dataclass(frozen=True, slots=True)
class Rendered:
    """What another scene draws. Depth reads as (d, d, d, 1) in float32."""

    scene: Scene
    buffer: Literal["color", "depth"] = "color"


@dataclass(frozen=True, slots=True)
class Texture:
    source: Image | Grabbed | Rendered
    sampler: Sampler = field(default=Sampler())


@dataclass(frozen=True, eq=False)
class Frame:
    """What a backend drew, top row first. A buffer that it cannot read back is None."""

    color: NDArray[np.uint8]
    """(height, width, 4)"""
    depth: NDArray[np.uint32] | None = None
    """(height, width), 24 bits"""
    stencil: NDArray[np.uint8] | None = None
    """(height, width)"""
