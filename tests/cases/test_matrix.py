from pathlib import Path

import pytest

from harness.cases.casefile import CaseFile
from harness.cases.suite import find_suite
from tests.support.case_files import case, cases, plain, refusal


def test_ids_hold_values_as_typed_with_the_last_axis_fastest():
    found = cases("matrix: {a: [Off, 0.50], b: {x: 1, y: 2}}\nobjects: [{state: {Cull: $a, ZTest: $b}}]")
    assert [each.id for each in found] == [
        "case/a=Off,b=x",
        "case/a=Off,b=y",
        "case/a=0.50,b=x",
        "case/a=0.50,b=y",
    ]
    assert plain(found[1].objects[0].state) == {"Cull": "Off", "ZTest": "2"}
    assert found[1].cell == (("a", "Off"), ("b", "y"))


def test_a_whole_scalar_takes_the_value_and_a_string_its_text():
    found = case("""
        matrix: {at: {left: [-1, 0, 0]}, op: [Less], n: [5]}
        description: $at, ${op}er, $op.png, $$op and $5
        tags: [tag-$op]
        objects: [{position: $at, state: {AlphaTest: $op 0.$n, Stencil: {$op: "${n}"}}}]
    """)
    assert (found.description, found.tags) == ("left, Lesser, Less.png, $op and $5", ("tag-Less",))
    assert found.objects[0].position == (-1, 0, 0)
    assert plain(found.objects[0].state) == {"AlphaTest": "Less 0.5", "Stencil": {"Less": "5"}}


def test_a_value_may_have_parts_and_use_another_axis():
    found = case("""
        matrix: {ref: [7], op: {less: {state: {AlphaTest: Less $ref}, drawn: 3}}}
        objects: [{state: $op.state}]
        expect:
          drawn: ${op.drawn}
    """)
    assert (plain(found.objects[0].state), found.expect.drawn.least) == ({"AlphaTest": "Less 7"}, 3)


def test_a_value_keeps_the_place_where_it_is_written():
    assert refusal("matrix:\n  n: [1, two]\nobjects: [{scale: $n}]").startswith("case.yaml:2:10")


def test_cases_multiply_the_matrix_and_may_add_axes():
    found = cases("""
        matrix: {a: [1, 2]}
        objects: [{}]
        cases:
          plain:
          more: {matrix: {b: [3]}, time: $a, description: $b}
    """)
    assert [each.id for each in found] == [
        "case/plain/a=1",
        "case/plain/a=2",
        "case/more/a=1,b=3",
        "case/more/a=2,b=3",
    ]


def test_cells_share_the_nodes_that_they_have_in_common():
    found = cases("matrix: {a: [1, 2], b: [3, 4]}\ntime: $b\nobjects: [{state: {Offset: $a}}]")
    assert found[0].objects[0].state is found[1].objects[0].state
    assert found[0].objects[0].state is not found[2].objects[0].state


def axes(count, length):
    listed = ", ".join(f"a{n}: {list(range(length))}" for n in range(count))
    return f"matrix: {{{listed}}}\ndescription: {' '.join(f'$a{n}' for n in range(count))}\nobjects: [{{}}]"


def test_one_case_of_a_hundred_thousand_is_built_alone():
    file = CaseFile(Path("big.yaml"), find_suite(Path("big.yaml")), axes(5, 10))
    assert (len(file), file.case(98765).description) == (100_000, "9 8 7 6 5")
    assert len(list(file.samples())) == 10


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (axes(2, 317), "limit of 100,000"),
        (axes(30, 10), "limit of 100,000"),
        ("matrix: {cutoff: [1]}\nobjects: [{scale: $cutof}]", "Did you mean 'cutoff'?"),
        ("objects: [{scale: $n}]", "Unknown variable $n"),
        ("objects: [{scale: '${}'}]", "Unknown variable"),
        ("matrix: {n: [1]}\nobjects: [{}]", "'n' is unused"),
        ("matrix: {n: [1]}\ntime: $n\ncases: {a: {time: 0, objects: []}}", "'n' is unused"),
        ("matrix: {n: []}\nobjects: [{scale: $n}]", "not empty"),
        ("matrix: {n: 1}\nobjects: [{scale: $n}]", "a list or a mapping"),
        ("matrix: {n: [Off, off]}\nobjects: [{name: $n}]", "collide"),
        ("matrix: {n: [$m], m: [$n]}\nobjects: [{name: $n}]", "depends on that axis"),
        ("matrix: {n: {a: {x: 1}}}\nobjects: [{name: $n.y}]", "needs a key 'y'"),
        ("matrix: {n: [Cull]}\nobjects: [{state: {Cull: Off, $n: Off}}]", "repeated"),
        (f"matrix: {{a: [{'x' * 2000}], b: [{'$a' * 2000}]}}\nobjects: [{{name: $b}}]", "limit"),
        (f"matrix: {{a: [{[0] * 2000}], b: [[{'$a, ' * 2000}]]}}\nobjects: [{{name: $b}}]", "limit"),
    ],
    ids=lambda value: value[:30],
)
def test_a_wrong_matrix_is_refused(text, cause):
    assert cause in refusal(text)


def test_named_cases_share_the_objects_that_they_leave_alone():
    first, second = cases("objects: [{}, {mesh: cube}]\ncases: {a: {}, b: {time: 1}}")
    assert first.objects is second.objects
