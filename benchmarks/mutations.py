"""Small changes to the rasterizer's source, for `benchmarks.mutants` to try."""

import ast
import copy
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

PACKAGE = Path(__file__).parents[1] / "rasterizer"

_KERNELS = "clipping set_up cover draw sampling operations merge fragment_tests blending"
_FILES = ["settings.py", *(f"kernels/{name}.py" for name in _KERNELS.split())]
# These decide no pixel: they only place registers, skip empty blocks, or record a traced draw.
_PASSED_OVER = {
    "address",
    "write",
    "compute",
    "_three",
    "_store_rows",
    "_holds",
    "blocks_in_row",
    "_are_anothers",
}
_ADDRESS = re.compile(r"\b(SLOTS|WIDTH|BATCH|at|lane|slot|base|spare|tracing|probe)\b")

_OPERATORS: dict[type, type] = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
    ast.BitXor: ast.BitOr,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
_NAMES = {
    "min": "max",
    "max": "min",
    "at_least": "at_most",
    "at_most": "at_least",
    "floor": "ceil",
    "ceil": "floor",
    "trunc": "floor",
    "round_even": "floor",
}

# What swapping operators cannot do: the order of stages, the fill rule, and the tables of compares.
_REWRITES = {
    "kernels/merge.py": [
        ("kept = load(registers, ALIVE + lane)", "kept = load(registers, ALIVE + lane) | ints(-1)"),
        ("stencil, past_alpha)", "stencil, load(registers, ALIVE + lane))"),
        ("past_stencil = past_alpha &", "past_stencil = load(registers, ALIVE + lane) &"),
        ("depth_test, past_stencil,", "depth_test, past_alpha,"),
        ("depth_test, past_alpha,", "depth_test, load(registers, ALIVE + lane),"),
        ("reference), new, past_stencil)", "reference), new, past_alpha)"),
        ("reference), new, written)", "reference), new, past_stencil)"),
        ("stencil_result(on_pass, stencil,", "stencil_result(on_pass, new,"),
        ("through_mask(depth, stored, written)", "through_mask(depth, stored, arriving)"),
        ("written = load(registers, WRITTEN", "written = load(registers, PAST_ALPHA"),
        ("front if group.front else back", "front"),
        ("front if group.front else back", "back if group.front else front"),
        ("on_fail, on_depth_fail =", "on_depth_fail, on_fail ="),
        ("ints(reference & read_mask), stencil & read_mask", "stencil & read_mask, reference & read_mask"),
        ("passes(compare, depth, stored)", "passes(compare, stored, depth)"),
        ("stencil, settings.stencil_write_mask", "stencil, read_mask"),
        ("    if write:", "    if write or not write:"),
        ("if len(outputs) > 4:", "if len(outputs) > 5:"),
        ("stored, for_color, for_alpha", "stored, for_color, for_color"),
    ],
    "kernels/set_up.py": [
        ("(down == 0) & (across > 0)", "(down == 0) & (across < 0)"),
        ("is_left = down < 0", "is_left = down > 0"),
        ("is_top | is_left", "is_top"),
        ("is_top | is_left", "is_left"),
        ("origin, origin - 1.0", "origin, origin"),
        ("origin, origin - 1.0", "origin - 1.0, origin - 1.0"),
        ("_HALF = PIXEL // 2", "_HALF = PIXEL // 2 + 1"),
        ("PROVOKING, a.vertex", "PROVOKING, c.vertex"),
    ],
    "kernels/fragment_tests.py": [
        *(
            (f"_PASS_IF_{outcome} = (", f"_PASS_IF_{outcome} = (Compare.{compare}, ")
            for outcome, others in {
                "LESS": "NEVER EQUAL GREATER GEQUAL",
                "EQUAL": "NEVER LESS GREATER NOT_EQUAL",
                "GREATER": "NEVER LESS EQUAL LEQUAL",
            }.items()
            for compare in others.split()
        ),
        ("DEPTH_MAX) + 0.5", "DEPTH_MAX)"),
        ("255.0 + 0.5", "255.0"),
    ],
    "settings.py": [
        ("failure_is_final and", ""),
        ("failure_is_silent and", ""),
        ("and not assembly.writes_depth", ""),
    ],
}


class Mutant(NamedTuple):
    file: str
    line: int
    name: str
    """It outlasts a change elsewhere in the file."""
    source: str
    """The whole file, changed."""


def mutants() -> Iterator[Mutant]:
    for file in _FILES:
        seen: Counter[str] = Counter()
        for line, before, after, source in _changes((PACKAGE / file).read_text(), _REWRITES.get(file, [])):
            name = f"{Path(file).stem}: {before} -> {after}".strip()
            seen[name] += 1
            yield Mutant(file, line, name if seen[name] == 1 else f"{name} ({seen[name]})", source)


def _changes(source: str, rewrites: list[tuple[str, str]]) -> Iterator[tuple[int, str, str, str]]:
    for before, after in rewrites:
        line = source[: source.index(before)].count("\n") + 1
        yield line, before.strip(), after.strip(), source.replace(before, after, 1)
    lines = source.splitlines(keepends=True)
    for node in _expressions(ast.parse(source)):
        if (changed := _changed(node)) is not None:
            assert node.end_lineno is not None
            head = "".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
            tail = lines[node.end_lineno - 1][node.end_col_offset :] + "".join(lines[node.end_lineno :])
            after = ast.unparse(changed)
            yield node.lineno, ast.unparse(node), after, f"{head}({after}){tail}"


def _expressions(node: ast.AST) -> Iterator[ast.expr]:
    """Those in functions and in tables of them, but for annotations."""

    def inside(node: ast.AST) -> Iterator[ast.expr]:
        for field, value in ast.iter_fields(node):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST) and field not in ("annotation", "returns"):
                    yield from [child] if isinstance(child, ast.expr) else []
                    yield from inside(child)

    for statement in ast.iter_child_nodes(node):
        is_function = isinstance(statement, ast.FunctionDef) and statement.name not in _PASSED_OVER
        if is_function or isinstance(statement, ast.AnnAssign):
            yield from inside(statement)


def _changed(node: ast.expr) -> ast.expr | None:
    changed = copy.deepcopy(node)
    match changed:
        case ast.Name(name) if name in _NAMES:
            changed.id = _NAMES[name]
        case ast.BinOp(ast.Name(), _, ast.Name() | ast.Constant() | ast.Attribute()) | ast.BinOp(
            ast.Attribute() | ast.BinOp(ast.Name(), _, ast.Name()), ast.Add()
        ) if _ADDRESS.search(ast.unparse(changed)):
            return None
        case ast.BinOp(op=op) | ast.BoolOp(op=op) if type(op) in _OPERATORS:
            if isinstance(op, ast.Add | ast.Mult) and "SLOTS" in ast.unparse(changed):
                return None
            changed.op = _OPERATORS[type(op)]()
        case ast.Compare(ops=[op, *_]) if type(op) in _OPERATORS:
            changed.ops[0] = _OPERATORS[type(op)]()
        case ast.UnaryOp(ast.USub() | ast.Invert(), operand) if not isinstance(operand, ast.Constant):
            return operand
        case _:
            return None
    return changed
