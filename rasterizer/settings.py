"""Flattens a draw's state for the kernels."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rasterizer.bytecode.assemble import Assembly
from rasterizer.kernels.data import PIXEL, Settings
from rasterizer.state import (
    DEPTH_MAX,
    AlphaTest,
    Blend,
    ColorMask,
    Compare,
    Rect,
    RenderState,
    Stencil,
    StencilOp,
)

_NO_ALPHA_TEST, _NO_BLEND, _NO_STENCIL = AlphaTest(Compare.ALWAYS), Blend(), Stencil()
_BYTES = {ColorMask.R: 0xFF, ColorMask.G: 0xFF00, ColorMask.B: 0xFF0000, ColorMask.A: 0xFF000000}
_WRITE_MASKS = [sum(bits for channel, bits in _BYTES.items() if mask & channel) for mask in range(16)]


class Surface(NamedTuple):
    """What all draws on one canvas share."""

    width: int
    height: int
    pitch: int
    alpha_unorm8: bool
    probe: tuple[int, int] | None
    """The pixel to watch. None unless the draws are traced."""


def stored_channel(value: float) -> int:
    """As the merge stores it, in float32."""
    return int(np.float32(min(max(value, 0.0), 1.0)) * np.float32(255) + np.float32(0.5))


@lru_cache(maxsize=256)
def stored_color(*color: float) -> int:
    return int.from_bytes(bytes(map(stored_channel, color)), "little", signed=True)


def stored_depth(depth: float) -> int:
    return int(min(max(depth, 0.0), 1.0) * DEPTH_MAX + 0.5)


def _holds(rect: Rect, x: int, y: int) -> bool:
    return 0 <= x < rect.width and 0 <= y < rect.height


def flatten_state(state: RenderState, assembly: Assembly, surface: Surface) -> Settings:
    depth, stencil, probe = state.depth, state.stencil, surface.probe
    alpha_test, blend = state.alpha_test or _NO_ALPHA_TEST, state.blend or _NO_BLEND
    whole = Rect(0, 0, surface.width, surface.height)
    view, scissor = state.viewport or whole, state.scissor or whole
    near, far = depth.range
    front, back = stencil.front, stencil.back
    # Within a draw, stored depth moves one way only, so what fails before earlier fragments land fails after.
    failure_is_final = depth.compare not in (Compare.ALWAYS, Compare.NOT_EQUAL) and not assembly.writes_depth
    failure_is_silent = (
        StencilOp.KEEP == front.on_fail == front.on_depth_fail == back.on_fail == back.on_depth_fail
    )
    saves_work = probe is None and assembly.fragment.has_body
    return Settings(
        (view.x + view.width / 2) * PIXEL,
        (view.y + view.height / 2) * PIXEL,
        max(view.width, 1) / 2 * PIXEL,
        max(view.height, 1) / 2 * PIXEL,
        max(0, view.x, scissor.x),
        max(0, view.y, scissor.y),
        min(surface.width, view.x + view.width, scissor.x + scissor.width),
        min(surface.height, view.y + view.height, scissor.y + scissor.height),
        surface.height,
        surface.pitch,
        cull=state.cull,
        clockwise_is_front=state.clockwise_is_front,
        depth_near=near,
        depth_span=far - near,
        depth_low=0.0 if depth.clip else max(0.0, min(near, far)),
        depth_high=1.0 if depth.clip else min(1.0, max(near, far)),
        depth_clip=depth.clip,
        offset_factor=depth.offset_factor,
        offset_constant=depth.offset_units / DEPTH_MAX,
        depth_compare=depth.compare,
        depth_write=depth.write,
        early_depth=failure_is_final and failure_is_silent and saves_work,
        alpha_compare=alpha_test.compare,
        alpha_reference=stored_channel(alpha_test.reference)
        if surface.alpha_unorm8
        else alpha_test.reference,
        alpha_unorm8=surface.alpha_unorm8,
        stencil=probe is not None or stencil != _NO_STENCIL,
        stencil_reference=stencil.reference,
        stencil_read_mask=stencil.read_mask,
        stencil_write_mask=stencil.write_mask,
        front_compare=front.compare,
        front_pass=front.on_pass,
        front_fail=front.on_fail,
        front_depth_fail=front.on_depth_fail,
        back_compare=back.compare,
        back_pass=back.on_pass,
        back_fail=back.on_fail,
        back_depth_fail=back.on_depth_fail,
        blend=state.blend is not None,
        color_source=blend.color.source,
        color_destination=blend.color.destination,
        color_operation=blend.color.operation,
        alpha_source=blend.alpha.source,
        alpha_destination=blend.alpha.destination,
        alpha_operation=blend.alpha.operation,
        constant_red=blend.constant[0],
        constant_green=blend.constant[1],
        constant_blue=blend.constant[2],
        constant_alpha=blend.constant[3],
        write_mask=_WRITE_MASKS[state.color_mask],
        reads_builtins=assembly.reads_builtins,
        alignment=2 if assembly.takes_derivatives else 1,
        tracing=probe is not None,
        probe=probe[1] * surface.pitch + probe[0] if probe and _holds(whole, *probe) else -1,
    )
