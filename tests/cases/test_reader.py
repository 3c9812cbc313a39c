from pathlib import Path

import pytest

from harness.cases import reader
from harness.errors import InputError
from tests.support.case_files import case, cases, plain, refusal


def read(text):
    (document,) = reader.read_documents(text, "a.yaml", Path())
    return document


def test_scalars_keep_their_text_as_typed():
    tree = read("a: Off\nb: 1e-3\nc: 0.50\nd: [_Color]\ne: 010\nf: 1:30")
    assert plain(tree) == {"a": "Off", "b": "1e-3", "c": "0.50", "d": ["_Color"], "e": "010", "f": "1:30"}


def test_a_location_is_where_the_text_starts():
    tree = read('a: word\nb: "quoted"\nc: |\n\n    first\n      second\n')
    places = [(value.location.line, value.location.column) for _, value in tree.entries]
    assert places == [(1, 4), (2, 5), (4, 5)]


def test_own_keys_win_over_merged_ones_and_earlier_merges_over_later():
    tree = read("x: &x {a: 1, b: 1}\ny: &y {b: 2, c: 2}\nz: {c: 3, <<: [*x, *y], a: 3}")
    assert plain(tree.get("z")) == {"a": "3", "b": "1", "c": "3"}


def test_a_windows_path_in_double_quotes_keeps_its_backslashes():
    tree = read('a: "art\\tree.png"\nb: "art\\\\tree.png"\nc: "one\\ntwo"')
    assert plain(tree) == {"a": "art\\tree.png", "b": "art\\tree.png", "c": "one\ntwo"}


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("ambient: #ff0000", '"#ff0000"'),
        ("target: {clear: {color: #ff0000}}\ntime: 1", '"#ff0000"'),
        ("globals: {_T: {pixels: [[#ff0000ff, #00ff00ff]]}}", '"#ff0000ff"'),
        ("Blend: [_Src] [_Dst]", 'Blend: "[_Src] [_Dst]"'),
        ("Offset: [_Factor], [_Units]", 'Offset: "[_Factor], [_Units]"'),
        ("state: {Blend: [_Src] [_Dst], Cull: Off}", 'Blend: "[_Src] [_Dst]"'),
        ("state: {Color: [_C], AlphaTest: Greater [_Cutoff]}", 'AlphaTest: "Greater [_Cutoff]"'),
        ("position: [${x}, 0, 0]", '["${x}", 0, 0]'),
        ("state: {Offset: -1, -1}", 'Offset: "-1, -1"'),
        ("state: {Blend: One One, Zero One}", 'Blend: "One One, Zero One"'),
        ("state: {Color: (1,0,1,1)}", 'Color: "(1, 0, ...)"'),
        ('mesh: "models\\quad.obj"', "'models\\quad.obj'"),
        ("\tmesh: quad", "tab"),
        ("time: 1\x07", "U+0007"),
        ("time: *nowhere", "No anchor &nowhere"),
        ("tags: &a [*a]", "its own anchor"),
        ("<<: 1", "merge key"),
        ("[a]: 1", "A key must be a word"),
        ("description: again", "'description' is repeated: it is first on line 1"),
    ],
)
def test_a_trap_gets_its_line_and_the_way_out(text, shown):
    message = refusal(f"description: x\n{text}\n")
    assert message.startswith("case.yaml:2")
    assert shown in message


def test_a_colour_in_a_real_comment_is_left_alone():
    assert case("objects: []  # like: #ff0000\ndescription: # none yet").description == ""


@pytest.mark.parametrize(
    "tag", ["!!python/object/apply:os.mkdir [ran]", "!!python/name:os.mkdir", "!include a"]
)
def test_no_tag_runs_code(tag, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "is not allowed" in refusal(f"objects: []\ndescription: {tag}")
    assert not list(tmp_path.iterdir())


def test_alias_expansion_is_refused_at_its_limit():
    lines = ["_0: &a0 [x, x, x, x, x, x, x, x, x]"]
    lines += [f"_{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12)]
    assert "limit of 2,000,000 values" in refusal("\n".join(lines))


@pytest.mark.parametrize(
    "text",
    [
        "a: " + "[" * 100_000,
        "- " * 100_000,
        "_0: &a0 []\n" + "".join(f"_{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(99)),
    ],
    ids=["flow", "block", "aliases"],
)
def test_nesting_is_refused_at_its_limit(text):
    with pytest.raises(InputError, match="limit of 64 levels"):
        read(text)


def test_empty_documents_and_markers_change_nothing():
    assert case("%YAML 1.1\n---\n# nothing\n---\nobjects: [{mesh: cube}]\n...\n---\n").id == "case"


def test_each_document_is_a_case_or_a_set_of_them():
    found = cases("objects: [{}]\n---\nobjects: [{}]\n---\ncases: {last: {objects: [{}]}}")
    assert [each.id for each in found] == ["case/1", "case/2", "case/last"]


def test_a_case_that_is_split_over_documents_is_refused():
    assert "document 1 has no `objects`" in refusal("target: {size: 4}\n---\nobjects: [{}]")
