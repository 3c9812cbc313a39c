"""Vector loads and stores. They bypass numba's indexing, so they make its bounds check themselves."""

from llvmlite import ir
from numba.core import cgutils

from rasterizer.bytecode.layout import BLOCK, WIDTH
from rasterizer.simd.bridge import Memory, lanewise
from rasterizer.simd.lanes import (
    BIT,
    INT,
    LONG,
    Lanes,
    any_of,
    constant,
    convert,
    shuffle,
    vector,
)


def _pointer(memory: Memory, index: Lanes, count: int) -> ir.Value:
    index = convert(index, LONG)
    if memory.check:
        memory.check((index >= 0) & (index + count <= memory.size))
    run = ir.VectorType(memory.data.type.pointee, count)
    return index.code.bitcast(index.code.gep(memory.data, [index.value]), run.as_pointer())


@lanewise
def load(memory: Memory, index: Lanes) -> Lanes:
    return index.made(index.code.load(_pointer(memory, index, WIDTH), align=1))


@lanewise
def store(memory: Memory, index: Lanes, x: Lanes) -> None:
    x.code.store(x.value, _pointer(memory, index, WIDTH), align=1)


@lanewise
def load_block(memory: Memory, index: Lanes, pitch: Lanes) -> Lanes:
    """4 x 4 pixels of a picture, row by row, as 32-bit integers."""
    pointers = [_pointer(memory, index + pitch * row, BLOCK) for row in range(BLOCK)]
    a, b, c, d = (index.made(index.code.load(pointer, align=1)) for pointer in pointers)
    halves = shuffle(a, range(2 * BLOCK), b), shuffle(c, range(2 * BLOCK), d)
    return convert(shuffle(halves[0], range(WIDTH), halves[1]), INT, unsigned=True)


@lanewise
def store_block(memory: Memory, index: Lanes, pitch: Lanes, x: Lanes) -> None:
    x = convert(x, memory.data.type.pointee)
    for row in range(BLOCK):
        pixels = shuffle(x, range(row * BLOCK, (row + 1) * BLOCK))
        x.code.store(pixels.value, _pointer(memory, index + pitch * row, BLOCK), align=1)


@lanewise
def gather(memory: Memory, indices: Lanes) -> Lanes:
    return _gather(memory, indices, INT)


def gather_pairs(memory: Memory, indices: Lanes) -> tuple[Lanes, Lanes]:
    """The 32-bit word at each index, and the one after it, for the price of one gather."""
    pairs = _gather(memory, indices, LONG)
    return convert(pairs, INT), convert(pairs >> 32, INT)


def _gather(memory: Memory, indices: Lanes, element: ir.IntType) -> Lanes:
    code = indices.code
    if memory.check:
        memory.check(~any_of((indices < 0) | (indices > memory.size - element.width // 32)))
    addresses = convert(indices, LONG) * 4 + indices.made(code.ptrtoint(memory.data, LONG))
    pointers = code.inttoptr(addresses.value, vector(element.as_pointer()))
    arguments = [pointers, INT(4), constant(code, BIT, [1] * WIDTH).value, vector(element)(None)]
    signature = ir.FunctionType(vector(element), [argument.type for argument in arguments])
    name = f"llvm.masked.gather.v{WIDTH}i{element.width}.v{WIDTH}p0"
    return indices.made(code.call(cgutils.get_or_insert_function(code.module, signature, name), arguments))
