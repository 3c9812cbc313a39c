"""A render target, and the call that draws on it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rasterizer.binding import Textures, bind_textures, bind_uniforms
from rasterizer.bytecode.assemble import assemble
from rasterizer.bytecode.layout import BATCH, BLOCK
from rasterizer.kernels.data import MAX_CORNERS, POINT, SETTINGS, STRIP_BITS, Recording, Words
from rasterizer.kernels.draw import draw_triangles
from rasterizer.kernels.vertex import shade_vertices
from rasterizer.limits import LoopError
from rasterizer.program import MAX_ITERATIONS, Channel, Program
from rasterizer.settings import Surface, flatten_state, stored_color, stored_depth
from rasterizer.state import Color, RenderState
from rasterizer.tracer import NOT_RECORDING, Tracer
from rasterizer.workers import Workers

# Below these, waking a thread costs more than it saves.
_PIXELS_PER_THREAD = 1 << 16
_VERTICES_PER_THREAD = 1 << 13


class Geometry(NamedTuple):
    """Checked arrays, in the one form that the kernels are compiled for. `Geometry.of` makes one."""

    channels: tuple[NDArray[np.float32], ...]
    triangles: Words

    @classmethod
    def of(cls, channels: Sequence[NDArray[Any]], triangles: NDArray[Any]) -> "Geometry":
        """`channels` has an array for each `Channel`, with a row for each vertex."""
        count = len(channels[0])
        if len(channels) != len(Channel) or any(each.ndim != 2 or len(each) != count for each in channels):
            raise ValueError("every channel needs one row for each vertex")
        if triangles.size and not 0 <= triangles.min() <= triangles.max() < count:
            raise ValueError("a triangle names a vertex that does not exist")
        return cls(
            tuple(_read_only(each, np.float32) for each in channels),
            _read_only(triangles.reshape(-1, 3), np.int32),
        )


def _read_only(array: NDArray[Any], kind: type) -> NDArray[Any]:
    view: NDArray[Any] = np.require(array, kind, ("C", "A")).view()
    view.flags.writeable = False
    return view


class Canvas:
    """RGBA8, 24-bit depth and 8-bit stencil, top row first."""

    def __init__(
        self,
        size: tuple[int, int],
        clear: tuple[Color, float, int],
        workers: Workers,
        alpha_unorm8: bool = False,
        tracer: Tracer | None = None,
    ) -> None:
        width, height = size
        self._shape = (-(-height // BLOCK) * BLOCK, -(-width // BLOCK) * BLOCK)
        self._surface = Surface(width, height, self._shape[1], alpha_unorm8)
        self._workers = workers
        self._tracer = tracer
        pixels = self._shape[0] * self._shape[1]
        self._buffers = (
            np.full(pixels, stored_color(clear[0]), np.int32),
            np.full(pixels, stored_depth(clear[1]), np.int32),
            np.full(pixels, clear[2], np.uint8),
        )

        threads = 1 if tracer else min(workers.threads, max(pixels // _PIXELS_PER_THREAD, 1))
        strips = range((height >> STRIP_BITS) + 1)
        self._owned = [np.array([strip % threads == worker for strip in strips]) for worker in range(threads)]

    def crop(self, buffer: NDArray[Any]) -> NDArray[Any]:
        """One of the flat, padded buffers as a picture. It may share their memory."""
        return np.ascontiguousarray(
            buffer.reshape(self._shape)[: self._surface.height, : self._surface.width]
        )

    @property
    def color(self) -> NDArray[np.uint8]:
        return (
            self.crop(self._buffers[0]).view(np.uint8).reshape(self._surface.height, self._surface.width, 4)
        )

    @property
    def depth(self) -> NDArray[np.uint32]:
        return self.crop(self._buffers[1]).view(np.uint32)

    @property
    def stencil(self) -> NDArray[np.uint8]:
        return self.crop(self._buffers[2])

    def draw(
        self,
        geometry: Geometry,
        state: RenderState,
        program: Program,
        uniforms: Mapping[str, Sequence[float]],
        textures: Textures,
    ) -> None:
        """Raises `LimitError` if a loop in the program does not end."""
        workers, tracer = self._workers, self._tracer
        mipmapped = frozenset(slot for slot in program.textures if textures[slot.name][1].mipmaps)
        assembly = assemble(program, mipmapped)
        flat = flatten_state(state, assembly, self._surface, tracer.probe if tracer else None)
        settings = np.array([flat], SETTINGS)
        values = bind_uniforms(assembly, uniforms, textures)
        units, texels = bind_textures(assembly.textures, textures)
        vertex, fragment, varyings = assembly.vertex, assembly.fragment, len(assembly.interpolation)

        count = len(geometry.channels[0])
        rows = count + MAX_CORNERS * len(self._owned)
        shaded, points = np.empty((rows, 4 + varyings), np.float32), np.empty(rows, POINT)
        shares = min(workers.threads, max(count // _VERTICES_PER_THREAD, 1))
        share = -(-count // (shares * BATCH)) * BATCH
        recording = tracer.start(len(geometry.triangles), len(self._buffers[0])) if tracer else NOT_RECORDING

        def shade(worker: int) -> bool:
            return shade_vertices(
                settings,
                vertex.words,
                values,
                workers.scratch(worker, vertex.register_words, varyings)[0],
                units,
                texels,
                geometry.channels,
                assembly.attributes,
                vertex.outputs,
                shaded,
                points,
                worker * share,
                min((worker + 1) * share, count),
            )

        def rasterize(worker: int) -> bool:
            return draw_triangles(
                settings,
                fragment.words,
                values,
                fragment.outputs,
                units,
                texels,
                geometry.triangles,
                (shaded, points, assembly.interpolation),
                self._buffers,
                recording,
                workers.scratch(worker, fragment.register_words, varyings),
                self._owned[worker],
                count + worker * MAX_CORNERS,
            )

        if not (workers.all_succeed(shade, shares) and workers.all_succeed(rasterize, len(self._owned))):
            raise LoopError(
                f"a loop does not end: one vertex or fragment went round more than {MAX_ITERATIONS:,} times. "
                "Check the loop's condition, and the properties that it reads"
            )
        if tracer:
            tracer.finish(Recording(*recording), flat, len(geometry.triangles))
