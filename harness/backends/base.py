"""What the harness asks of a renderer."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

from harness.scene.model import Buffer, Frame, Scene


@dataclass(frozen=True, slots=True)
class Capabilities:
    buffers: frozenset[Buffer] = frozenset({"color", "depth", "stencil"})
    """Those that it reads back."""
    lacks: frozenset[str] = frozenset()
    """Names from `harness.scene.features`. A scene that needs one is `unsupported`."""
    redraws: bool = True
    """Whether it can draw scenes that are derived from a case, as invariants need."""


class Backend(ABC):
    """A renderer. One instance draws many scenes, one at a time."""

    name: str
    """The default key for `xfail` and `skip`."""
    driver: str = ""
    """What does the drawing, for the report: a driver and its version, say."""
    capabilities: Capabilities = Capabilities()

    @abstractmethod
    def render(self, scene: Scene, label: str) -> Frame:
        """Draws the scene. `label` is the case's id, followed by `@` and a name for a derived scene.

        Raises `UnsupportedError` for a scene that needs what it lacks, and `BackendError` if it fails.
        """

    def close(self) -> None:  # noqa: B027 (most backends hold nothing)
        """Lets go of processes and devices."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
