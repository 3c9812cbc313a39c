"""Writes straight-line statements of the program form as Python arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass

from rasterizer.program import Compute, Const, Op, Operand, Statement, Type, Uniform, Var

_TESTS = frozenset({Op.LT, Op.LE, Op.EQ, Op.NE})


@dataclass(frozen=True, slots=True, eq=False)
class Value:
    """An operand, whose operators add statements to its builder."""

    builder: "Builder"
    operand: Operand

    def __add__(self, other: "Term") -> "Value":
        return self.builder.compute(Op.ADD, self, other)

    def __sub__(self, other: "Term") -> "Value":
        return self.builder.compute(Op.SUB, self, other)

    def __rsub__(self, other: "Term") -> "Value":
        return self.builder.compute(Op.SUB, other, self)

    def __mul__(self, other: "Term") -> "Value":
        return self.builder.compute(Op.MUL, self, other)

    def __truediv__(self, other: "Term") -> "Value":
        return self.builder.compute(Op.DIV, self, other)

    def __rtruediv__(self, other: "Term") -> "Value":
        return self.builder.compute(Op.DIV, other, self)

    def __neg__(self) -> "Value":
        return self.apply(Op.NEG)

    def __lt__(self, other: "Term") -> "Value":
        return self.builder.compute(Op.LT, self, other)

    def __le__(self, other: "Term") -> "Value":
        return self.builder.compute(Op.LE, self, other)

    def __gt__(self, other: "Term") -> "Value":
        return self.builder.compute(Op.LT, other, self)

    def __and__(self, other: "Term") -> "Value":
        return self.builder.compute(Op.AND, self, other)

    def apply(self, op: Op, *others: "Term") -> "Value":
        return self.builder.compute(op, self, *others)

    def saturate(self) -> "Value":
        return self.apply(Op.MAX, 0.0).apply(Op.MIN, 1.0)

    def choose(self, if_true: "Term", if_false: "Term") -> "Value":
        return self.apply(Op.SELECT, if_true, if_false)


Term = Value | Operand | float


class Builder:
    def __init__(self) -> None:
        self.statements: list[Statement] = []

    def value(self, term: Term) -> Value:
        if isinstance(term, Value):
            return term
        return Value(self, Const(term) if isinstance(term, float | int) else term)

    def uniform(self, name: str, count: int) -> list[Value]:
        return [Value(self, Uniform(name, index)) for index in range(count)]

    def compute(self, op: Op, *terms: Term, to: Type | None = None) -> Value:
        """Adds one statement. `to` is the type that CONVERT and BITCAST give."""
        inputs = tuple(self.value(term).operand for term in terms)
        target = Var(to or (Type.BOOL if op in _TESTS else inputs[-1].type))
        self.statements.append(Compute(target, op, inputs))
        return Value(self, target)


def dot(left: Sequence[Value], right: Sequence[Term]) -> Value:
    """Summed from left to right, the order that every front end keeps."""
    total = left[0] * right[0]
    for a, b in zip(left[1:], right[1:], strict=True):
        total = total + a * b
    return total


def operands_of(values: Sequence[Value]) -> tuple[Operand, ...]:
    return tuple(value.operand for value in values)
