"""The output merger: shaded fragments in, buffers changed. It reads in the order of the pipeline."""

from collections.abc import Sequence
from typing import Any

from rasterizer.bytecode.layout import ALIVE, BLOCK, COVERED, DEPTH, WIDTH
from rasterizer.kernels.blending import blend, pack
from rasterizer.kernels.data import EVENTS, Buffers, Recording, Records, Settings, Words
from rasterizer.kernels.fragment_tests import passes, stencil_result, stored_depth, tested_alpha, through_mask
from rasterizer.kernels.jit import kernel
from rasterizer.kernels.operations import read_floats
from rasterizer.records import Fate
from rasterizer.simd.lanes import Lanes, any_of, clamp, doubles, ints, lane_of, select
from rasterizer.simd.memory import load, load_block, store_block
from rasterizer.state import Compare

_CULLED = Fate.CULLED.value


@kernel
def merge(
    settings: Settings,
    registers: Words,
    outputs: Words,
    groups: Records,
    count: int,
    buffers: Buffers,
    recording: Recording,
) -> None:
    """Group by group, in triangle order, since one pixel can be in a batch twice.

    `outputs` are the registers of red, green, blue and alpha, then that of depth if the program gives one.
    """
    pitch = settings.pitch
    for index in range(count):
        group, lane = groups[index], index * WIDTH
        pixel = group.y * pitch + group.x
        color = (
            read_floats(registers, outputs[0], lane),
            read_floats(registers, outputs[1], lane),
            read_floats(registers, outputs[2], lane),
            read_floats(registers, outputs[3], lane),
        )
        depth = load(registers, DEPTH + lane)
        if len(outputs) > 4:
            z = doubles(read_floats(registers, outputs[4], lane))
            depth = stored_depth(clamp(z, settings.depth_low, settings.depth_high))

        kept = load(registers, ALIVE + lane) != 0

        past_alpha, alpha = kept, color[3]
        if settings.alpha_compare != Compare.ALWAYS:
            alpha = tested_alpha(color[3], settings.alpha_unorm8)
            past_alpha = kept & passes(settings.alpha_compare, alpha, settings.alpha_reference)
        if not any_of(past_alpha) and not settings.tracing:
            continue

        past_stencil, stencil = past_alpha, depth
        if settings.stencil:
            stencil = load_block(buffers.stencil, pixel, pitch)
            compare = settings.front_compare if group.front else settings.back_compare
            reference = ints(settings.stencil_reference & settings.stencil_read_mask)
            past_stencil = past_alpha & passes(compare, reference, stencil & settings.stencil_read_mask)

        old_depth = load_block(buffers.depth, pixel, pitch)
        written = past_stencil & passes(settings.depth_compare, depth, old_depth)

        if settings.stencil:
            on_pass, on_fail, on_depth_fail = (
                (settings.front_pass, settings.front_fail, settings.front_depth_fail)
                if group.front
                else (settings.back_pass, settings.back_fail, settings.back_depth_fail)
            )
            value = settings.stencil_reference
            new = select(past_alpha, stencil_result(on_fail, stencil, value), stencil)
            new = select(past_stencil, stencil_result(on_depth_fail, stencil, value), new)
            new = select(written, stencil_result(on_pass, stencil, value), new)
            store_block(
                buffers.stencil, pixel, pitch, through_mask(new, stencil, settings.stencil_write_mask)
            )
        if settings.depth_write:
            store_block(buffers.depth, pixel, pitch, select(written, depth, old_depth))

        old_color = load_block(buffers.color, pixel, pitch)
        if settings.write_mask and any_of(written):
            result: Sequence[Lanes] = color
            if settings.blend:
                result = blend(
                    color,
                    old_color,
                    (settings.color_source, settings.color_destination, settings.color_operation),
                    (settings.alpha_source, settings.alpha_destination, settings.alpha_operation),
                    (
                        settings.constant_red,
                        settings.constant_green,
                        settings.constant_blue,
                        settings.constant_alpha,
                    ),
                )
            new = through_mask(pack(result), old_color, settings.write_mask)
            store_block(buffers.color, pixel, pitch, select(written, new, old_color))

        if settings.tracing:
            # A true lane is -1, so this counts the stages that each fragment got past.
            fates = 1 - (ints(kept) + ints(past_alpha) + ints(past_stencil) + ints(written))
            covered = load(registers, COVERED + lane)
            before = (old_color, old_depth, stencil)
            _record(settings, group, covered, fates, color, alpha, depth, before, buffers, recording)


@kernel
def _record(
    settings: Settings,
    group: Any,
    covered: Lanes,
    fates: Lanes,
    color: tuple[Lanes, ...],
    alpha: Lanes,
    depth: Lanes,
    before: tuple[Lanes, ...],
    buffers: Buffers,
    recording: Recording,
) -> None:
    """Counts a group's fragments, and notes the one at the probed pixel."""
    for lane in range(WIDTH):
        if not lane_of(covered, lane):
            continue
        x, y = group.x + lane % BLOCK, group.y + lane // BLOCK
        pixel = y * settings.pitch + x
        fate = _CULLED if group.culled else lane_of(fates, lane)
        recording.tally[fate] += 1
        if not group.culled:
            recording.overdraw[pixel] += 1
        if (
            x == settings.probe_x
            and y == settings.probe_y
            and recording.tally[EVENTS] < len(recording.events)
        ):
            event = recording.events[recording.tally[EVENTS]]
            recording.tally[EVENTS] += 1
            event.triangle, event.front_facing, event.fate = group.triangle, group.front, fate
            event.red, event.green = lane_of(color[0], lane), lane_of(color[1], lane)
            event.blue, event.alpha = lane_of(color[2], lane), lane_of(color[3], lane)
            event.tested_alpha, event.depth = lane_of(alpha, lane), lane_of(depth, lane)
            event.color_before, event.color_after = lane_of(before[0], lane), buffers.color[pixel]
            event.depth_before, event.depth_after = lane_of(before[1], lane), buffers.depth[pixel]
            event.stencil_before, event.stencil_after = lane_of(before[2], lane), buffers.stencil[pixel]
