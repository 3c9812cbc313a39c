"""Everything that a program can see while it draws one object once."""

from collections.abc import Callable, Container
from dataclasses import dataclass

from harness.scene.geometry import Transform, Vector3
from harness.scene.model import Target, Texture
from harness.scene.shading import Fog, Light

Numbers = tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Environment:
    transform: Transform
    target: Target
    near: float
    far: float
    value: Callable[[str], Numbers | None]
    """The property or global of this name, if it is numeric. `<texture>_ST` is asked for too."""
    texture: Callable[[str], Texture | None]
    """The property, global or grab of this name, if it is a texture."""
    declared: Container[str] = ()
    """The names in the shader's `Properties`."""
    keywords: frozenset[str] = frozenset()
    """The material's. Those for lights and fog follow from the fields below."""
    preferred_keywords: frozenset[str] = frozenset()
    """Those of them that the case names. Each wins over any other keyword of its `#pragma`."""
    light_mode: str = ""
    """The pass's `LightMode` tag in lower case."""
    light: Light | None = None
    """What a `ForwardAdd` pass adds; for any other pass, the first directional light."""
    lights: tuple[Light, ...] = ()
    ambient: Vector3 = (0.0, 0.0, 0.0)
    fog: Fog | None = None
    time: float = 0.0
