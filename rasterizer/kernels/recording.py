"""Watches the merge of a traced draw: it counts fragments, and notes those at the probed pixel."""

from rasterizer.bytecode.layout import ALIVE, BLOCK, COVERED, DEPTH, PAST_ALPHA, PAST_STENCIL, WIDTH, WRITTEN
from rasterizer.kernels.data import EVENTS, Buffers, Recording, Records, Settings, Words
from rasterizer.kernels.fragment_tests import tested_alpha
from rasterizer.kernels.jit import kernel
from rasterizer.kernels.merge import merge
from rasterizer.kernels.operations import read_four
from rasterizer.records import Fate
from rasterizer.simd.lanes import lane_of

_CULLED, _DISCARDED = Fate.CULLED.value, Fate.DISCARDED.value


@kernel
def merge_and_record(
    settings: Settings,
    registers: Words,
    outputs: Words,
    groups: Records,
    count: int,
    buffers: Buffers,
    recording: Recording,
) -> None:
    """A group at a time, so that the buffers can be read between two fragments of one pixel."""
    probe = max(settings.probe, 0)
    for index in range(count):
        group, first = groups[index], index * WIDTH
        before = buffers.color[probe], buffers.depth[probe], buffers.stencil[probe]
        merge(settings, registers, outputs, groups, range(first, first + WIDTH, WIDTH), buffers)

        for lane in range(first, first + WIDTH):
            if not registers[COVERED + lane]:
                continue
            pixel = group.pixel + lane % WIDTH // BLOCK * settings.pitch + lane % BLOCK
            fate = _CULLED if group.culled else _DISCARDED
            for stage in (ALIVE, PAST_ALPHA, PAST_STENCIL, WRITTEN):
                fate += registers[stage + lane] != 0
            recording.tally[fate] += 1
            recording.overdraw[pixel] += not group.culled
            if pixel != settings.probe or recording.tally[EVENTS] == len(recording.events):
                continue

            event = recording.events[recording.tally[EVENTS]]
            recording.tally[EVENTS] += 1
            color = read_four(registers, (outputs[0], outputs[1], outputs[2], outputs[3]), first)
            event.triangle, event.front_facing, event.fate = group.triangle, group.front, fate
            event.red, event.green = lane_of(color[0], lane), lane_of(color[1], lane)
            event.blue, event.alpha = lane_of(color[2], lane), lane_of(color[3], lane)
            event.tested_alpha = lane_of(tested_alpha(color[3], settings.alpha_unorm8), lane)
            event.depth = registers[DEPTH + lane]
            event.color_before, event.depth_before, event.stencil_before = before
            event.color_after, event.depth_after = buffers.color[probe], buffers.depth[probe]
            event.stencil_after = buffers.stencil[probe]
