"""The output merger: shaded fragments in, buffers changed. It reads in the order of the pipeline.

Each stage is a loop over groups in triangle order, since one pixel can be in a batch twice. It leaves a mask
of the fragments that got past it. `outputs` are the registers of red, green, blue and alpha, then that of
depth if the program gives one.
"""

from typing import Any

from rasterizer.bytecode.layout import ALIVE, DEPTH, GROUPS, PAST_ALPHA, PAST_STENCIL, WIDTH, WRITTEN
from rasterizer.kernels.blending import blend, pack
from rasterizer.kernels.data import Buffers, Records, Settings, Words
from rasterizer.kernels.fragment_tests import passes, stencil_result, stored_depth, tested_alpha, through_mask
from rasterizer.kernels.jit import inlined, kernel
from rasterizer.kernels.operations import is_wide, read_floats, read_four
from rasterizer.simd.lanes import Lanes, any_of, clamp, doubles, ints
from rasterizer.simd.memory import load, load_block, store, store_block
from rasterizer.state import BlendFactor, BlendOp, Compare

_OVER = (BlendFactor.SRC_ALPHA.value, BlendFactor.ONE_MINUS_SRC_ALPHA.value, BlendOp.ADD.value)


@kernel
def merge(
    settings: Settings, registers: Words, outputs: Words, groups: Records, lanes: range, buffers: Buffers
) -> None:
    """`lanes` has the first lane of each group."""
    if len(outputs) > 4:
        _replace_depth(settings, registers, outputs[4], lanes)
    _test_alpha(settings, registers, outputs[3], lanes)
    if settings.stencil:
        _test_stencil_and_depth(settings, registers, groups, lanes, buffers)
    else:
        _test_depth_alone(settings, registers, groups, lanes, buffers.depth)
    if settings.write_mask:
        _write_color(settings, registers, outputs, groups, lanes, buffers.color)


@inlined
def _group(groups: Records, lane: int) -> Any:
    return groups[lane // WIDTH % GROUPS]  # The remainder spares a test for a negative index.


@inlined
def _replace_depth(settings: Settings, registers: Words, output: int, lanes: range) -> None:
    for lane in lanes:
        z = doubles(read_floats(registers, output, lane))
        store(registers, DEPTH + lane, stored_depth(clamp(z, settings.depth_low, settings.depth_high)))


@inlined
def _test_alpha(settings: Settings, registers: Words, output: int, lanes: range) -> None:
    compare, reference, unorm8 = settings.alpha_compare, settings.alpha_reference, settings.alpha_unorm8
    for lane in lanes:
        kept = load(registers, ALIVE + lane)
        if compare != Compare.ALWAYS:
            kept &= passes(compare, tested_alpha(read_floats(registers, output, lane), unorm8), reference)
        store(registers, PAST_ALPHA + lane, kept)


@inlined
def _test_stencil_and_depth(
    settings: Settings, registers: Words, groups: Records, lanes: range, buffers: Buffers
) -> None:
    pitch, reference, read_mask = settings.pitch, settings.stencil_reference, settings.stencil_read_mask
    front = settings.front_compare, settings.front_pass, settings.front_fail, settings.front_depth_fail
    back = settings.back_compare, settings.back_pass, settings.back_fail, settings.back_depth_fail
    depth_test = settings.depth_compare, settings.depth_write
    for lane in lanes:
        group = _group(groups, lane)
        compare, on_pass, on_fail, on_depth_fail = front if group.front else back
        stencil = load_block(buffers.stencil, group.pixel, pitch)

        past_alpha = load(registers, PAST_ALPHA + lane)
        past_stencil = past_alpha & passes(compare, ints(reference & read_mask), stencil & read_mask)
        written = _test_depth(depth_test, past_stencil, registers, lane, buffers.depth, group.pixel, pitch)

        new = through_mask(stencil_result(on_fail, stencil, reference), stencil, past_alpha)
        new = through_mask(stencil_result(on_depth_fail, stencil, reference), new, past_stencil)
        new = through_mask(stencil_result(on_pass, stencil, reference), new, written)
        new = through_mask(new, stencil, settings.stencil_write_mask)
        store_block(buffers.stencil, group.pixel, pitch, new)
        store(registers, PAST_STENCIL + lane, past_stencil)


@inlined
def _test_depth_alone(
    settings: Settings, registers: Words, groups: Records, lanes: range, depth: Words
) -> None:
    pitch, depth_test = settings.pitch, (settings.depth_compare, settings.depth_write)
    for lane in lanes:
        past_alpha = load(registers, PAST_ALPHA + lane)
        _test_depth(depth_test, past_alpha, registers, lane, depth, _group(groups, lane).pixel, pitch)


@inlined
def _test_depth(
    test: tuple[int, int], arriving: Lanes, registers: Words, lane: int, buffer: Words, pixel: int, pitch: int
) -> Lanes:
    compare, write = test
    depth, stored = load(registers, DEPTH + lane), load_block(buffer, pixel, pitch)
    written = arriving & passes(compare, depth, stored)
    if write:
        store_block(buffer, pixel, pitch, through_mask(depth, stored, written))
    store(registers, WRITTEN + lane, written)
    return written


@inlined
def _write_color(
    settings: Settings, registers: Words, outputs: Words, groups: Records, lanes: range, buffer: Words
) -> None:
    pitch, write_mask, blends = settings.pitch, settings.write_mask, settings.blend
    sources = outputs[0], outputs[1], outputs[2], outputs[3]
    for_color = settings.color_source, settings.color_destination, settings.color_operation
    for_alpha = settings.alpha_source, settings.alpha_destination, settings.alpha_operation
    fixed = settings.constant_red, settings.constant_green, settings.constant_blue, settings.constant_alpha
    is_over = for_color == _OVER and for_alpha == _OVER
    is_plain = not (blends or is_wide(sources[0] | sources[1] | sources[2] | sources[3]))
    plain = pack(read_four(registers, sources, 0))
    for lane in lanes:
        written = load(registers, WRITTEN + lane)
        if not any_of(written < 0):
            continue
        pixel = _group(groups, lane).pixel
        stored = load_block(buffer, pixel, pitch)
        if is_plain:
            new = plain
        elif not blends:
            new = pack(read_four(registers, sources, lane))
        elif is_over:
            # The same code, but with the commonest equation as a constant its switches fold away.
            new = pack(blend(read_four(registers, sources, lane), stored, _OVER, _OVER, fixed))
        else:
            new = pack(blend(read_four(registers, sources, lane), stored, for_color, for_alpha, fixed))
        store_block(buffer, pixel, pitch, through_mask(new, stored, written & write_mask))
