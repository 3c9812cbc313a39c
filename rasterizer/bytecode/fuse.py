"""Joins pairs of instructions into one. No result changes by a bit; the batch is walked once less."""

from collections import Counter

from rasterizer.bytecode.layout import Opcode
from rasterizer.bytecode.linear import Instruction, Listing, Register

_PAIRS = {
    # (inner, outer, the outer's operand that the inner gives): the two as one
    (Opcode.MUL, Opcode.ADD, 0): Opcode.MUL_ADD,
    (Opcode.MUL, Opcode.ADD, 1): Opcode.MUL_ADD,
}


def fuse(listing: Listing) -> None:
    instructions = [each for each in listing.body if isinstance(each, Instruction)]
    uses = Counter([*listing.outputs, *(source for each in instructions for source in each.sources)])
    movable: dict[Register, Instruction] = {}
    absorbed: set[Instruction] = set()
    for outer in instructions:
        for position, source in enumerate(outer.sources):
            inner = movable.get(source)
            if inner is not None and (opcode := _PAIRS.get((inner.opcode, outer.opcode, position))):
                outer.opcode = opcode
                outer.sources = inner.sources + outer.sources[:position] + outer.sources[position + 1 :]
                absorbed.add(inner)
                break
        result = outer.targets[0] if len(outer.targets) == 1 else None
        if result and result.settled and uses[result] == 1 and all(each.settled for each in outer.sources):
            movable[result] = outer
    listing.body = [each for each in listing.body if each not in absorbed]
