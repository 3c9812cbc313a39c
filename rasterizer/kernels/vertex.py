"""The vertex stage: attributes in; clip positions, varyings and window points out."""

import math

import numpy as np
from numpy.typing import NDArray

from rasterizer.bytecode.layout import ALIVE, BATCH, FIRST_INPUT, VERTEX_ID, WIDTH
from rasterizer.kernels.clipping import NOT_FINITE, outside_planes, project
from rasterizer.kernels.data import Machine, Records, Words
from rasterizer.kernels.interpreter import prepare, run
from rasterizer.kernels.jit import entry_point
from rasterizer.kernels.operations import address

_ONE = 0x3F800000


@entry_point
def shade_vertices(
    settings_array: Records,
    code: Words,
    uniforms: NDArray[np.float64],
    registers: Words,
    units: Records,
    texels: Words,
    channels: tuple[NDArray[np.float32], ...],
    inputs: Words,
    outputs: Words,
    shaded: NDArray[np.float32],
    points: Records,
    start: int,
    stop: int,
) -> bool:
    """`inputs` has a channel and a component for each input register. False if a loop did not end."""
    settings = settings_array[0]
    machine = Machine(code, registers, units, texels)
    reals = registers.view(np.float32)
    body = prepare(machine, uniforms)
    for first in range(start, stop, BATCH):
        count = min(BATCH, stop - first)
        padded = (count + WIDTH - 1) & -WIDTH
        for lane in range(padded):
            registers[ALIVE + lane] = -1 if lane < count else 0
            registers[VERTEX_ID + lane] = first + lane
        for index in range(len(inputs)):
            channel, component = channels[inputs[index, 0]], inputs[index, 1]
            register = FIRST_INPUT + index * BATCH
            if component < channel.shape[1]:
                for lane in range(count):
                    reals[register + lane] = channel[first + lane, component]
            else:
                for lane in range(count):
                    registers[register + lane] = _ONE if component == 3 else 0

        if not run(machine, body, padded):
            return False

        for index in range(len(outputs)):
            for lane in range(count):
                shaded[first + lane, index] = reals[address(outputs[index], lane)]
        for vertex in range(first, first + count):
            x, y = np.float64(shaded[vertex, 0]), np.float64(shaded[vertex, 1])
            z, w = np.float64(shaded[vertex, 2]), np.float64(shaded[vertex, 3])
            point = points[vertex]
            finite = math.isfinite(x + y + z + w)
            point.outside = outside_planes(settings, x, y, z, w) if finite else NOT_FINITE
            if not point.outside:
                project(settings, x, y, z, w, point)
    return True
