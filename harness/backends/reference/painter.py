"""Walks a scene's steps on the rasterizer."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from harness.backends.fixed_function import as_program
from harness.errors import InputError
from harness.scene.geometry import Mesh
from harness.scene.model import Draw, Frame, Grab, Grabbed, Rendered, Scene, Target, Texture
from harness.scene.shading import Hlsl
from rasterizer.canvas import Canvas, Geometry
from rasterizer.limits import LimitError, LoopError
from rasterizer.state import DEPTH_MAX
from rasterizer.texture import Image
from rasterizer.tracer import Tracer
from rasterizer.workers import Workers

_Drawn = dict[tuple[int, str], Image]
"""The scenes that one frame reads as textures, by identity and buffer. Each is drawn once."""


class Painter:
    def __init__(self, threads: int) -> None:
        self._workers = Workers(threads)
        self._geometry: WeakKeyDictionary[Mesh, Geometry] = WeakKeyDictionary()

    def close(self) -> None:
        self._workers.close()

    def paint(self, scene: Scene, drawn: _Drawn | None = None) -> Frame:
        canvas = self.canvas(scene.target)
        for _ in self.steps(scene, canvas, drawn):
            pass
        return Frame(canvas.color, canvas.depth, canvas.stencil)

    def canvas(self, target: Target, tracer: Tracer | None = None) -> Canvas:
        clear = (target.clear_color, target.clear_depth, target.clear_stencil)
        return Canvas(
            (target.width, target.height), clear, self._workers, target.alpha_test == "unorm8", tracer
        )

    def steps(self, scene: Scene, canvas: Canvas, drawn: _Drawn | None = None) -> Iterator[Draw | Grab]:
        """Yields each step once it is done."""
        grabs: dict[str, Image] = {}
        drawn = {} if drawn is None else drawn
        for step in scene.steps:
            if isinstance(step, Grab):
                grabs[step.name] = Image(canvas.color[np.newaxis].copy())
            else:
                program, uniforms, textures = as_program(step)
                images = {
                    name: (self._image(each, grabs, drawn), each.sampler) for name, each in textures.items()
                }
                try:
                    canvas.draw(self._geometry_of(step.mesh), step.state, program, uniforms, images)
                except LimitError as error:
                    raise _located(error, step) from None
            yield step

    def _geometry_of(self, mesh: Mesh) -> Geometry:
        found = self._geometry.get(mesh)
        if found is None:
            channels = (mesh.positions, mesh.normals, mesh.tangents, mesh.colors, mesh.uvs, mesh.uvs2)
            found = self._geometry[mesh] = Geometry.of(channels, mesh.triangles)
        return found

    def _image(self, texture: Texture, grabs: dict[str, Image], drawn: _Drawn) -> Image:
        source = texture.source
        if isinstance(source, Grabbed):
            return grabs[source.name]
        if not isinstance(source, Rendered):
            return source
        key = (id(source.scene), source.buffer)
        if key not in drawn:
            frame = self.paint(source.scene, drawn)
            if source.buffer == "depth" and frame.depth is not None:
                texels = np.ones((1, *frame.color.shape), np.float32)
                texels[0, ..., :3] = (frame.depth / DEPTH_MAX)[..., np.newaxis]
                drawn[key] = Image(texels)
            else:
                drawn[key] = Image(frame.color[np.newaxis])
        return drawn[key]


def _located(error: LimitError, draw: Draw) -> InputError:
    """The rasterizer counts all loops together, so it cannot tell which one ran on."""
    loops = (
        draw.shading.shader.loops if isinstance(error, LoopError) and isinstance(draw.shading, Hlsl) else ()
    )
    first, *others = loops or (draw.provenance.location,)
    also = f". If it is not this loop, see {', '.join(map(str, others[:4]))}" if others else ""
    return InputError(f"{draw.provenance}: {error}{also}", first)
