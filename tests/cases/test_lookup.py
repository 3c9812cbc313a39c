from pathlib import Path, PureWindowsPath

import pytest

from harness.cases.ids import safe_name
from harness.cases.lookup import Unusable, collect, find_case, load_cases
from harness.cases.suite import Suite, find_suite
from harness.errors import InputError
from tests.support.case_files import write

QUAD = "objects: [{}]\n"


def ids(path):
    return [case.id for case in load_cases(path)]


@pytest.mark.parametrize("given", ["", "specs", "specs/alpha", "specs/alpha/a.yaml"])
def test_the_root_is_the_nearest_specs_wherever_one_stands(tmp_path, monkeypatch, given):
    write(tmp_path, {"specs/alpha/a.yaml": QUAD, "config.yaml": "not: a case"})
    monkeypatch.chdir(tmp_path / "specs/alpha")
    assert find_suite(tmp_path / given) == Suite(
        tmp_path / "specs", tmp_path / "goldens", tmp_path / "reports"
    )
    assert ids(tmp_path / given) == ids(Path()) == ids(Path("a.yaml")) == ["alpha/a"]


def test_without_specs_the_root_is_the_folder_given(tmp_path):
    write(tmp_path, {"sub/a.b.yaml": QUAD, "reports/copy.yaml": QUAD})
    assert find_suite(tmp_path) == Suite(tmp_path, tmp_path / "goldens", tmp_path / "reports")
    assert (ids(tmp_path), ids(tmp_path / "sub/a.b.yaml")) == (["sub/a.b"], ["a.b"])


def test_private_and_hidden_names_are_not_collected(tmp_path):
    names = ("b.YAML", "a.yml", "_base.yaml", "_parts/c.yaml", ".github/ci.yml", "._b.yaml", "notes.txt")
    write(tmp_path, dict.fromkeys(names, QUAD))
    assert ids(tmp_path) == ["a", "b"]


def test_a_link_back_up_is_not_followed_for_ever(tmp_path):
    write(tmp_path, {"sub/a.yaml": QUAD})
    try:
        (tmp_path / "sub/up").symlink_to(tmp_path, target_is_directory=True)
    except OSError:
        pytest.skip("this account cannot make links")
    assert ids(tmp_path) == ["sub/a"]


def test_a_bad_file_is_one_error_and_the_others_still_load(tmp_path):
    write(tmp_path, {"specs/a.yaml": "matrix: {n: [1, 2, x]}\nobjects: [{scale: $n}]", "specs/b.yaml": QUAD})
    bad, good = collect([tmp_path / "specs", tmp_path / "specs/b.yaml"])
    assert isinstance(bad, Unusable)
    assert (bad.id, good.id) == ("a", "b")
    assert str(bad.error).startswith(f"{tmp_path / 'specs/a.yaml'}:1")


def test_a_missing_path_is_an_error_at_once(tmp_path):
    with pytest.raises(InputError, match="Cannot find"):
        collect([tmp_path / "nowhere"])


@pytest.mark.parametrize(
    "files", [{"a.yaml": QUAD, "a.yml": QUAD}, {"a/B.yaml": QUAD, "a.yaml": QUAD + "cases: {b: {}}"}]
)
def test_ids_that_collide_between_files_are_an_error(tmp_path, files):
    write(tmp_path, files)
    first, second = collect([tmp_path])
    assert "collide" in second.error.text
    assert second.id != first.id


@pytest.mark.parametrize(
    "name",
    ["..", ".", "../../x", "a\\b", "C:", "con", "NUL.txt", "com1", "a?", "a.", "a ", "a\n", "木" * 200],
)
def test_any_name_becomes_one_safe_file_name(name):
    safe = safe_name(name)
    assert PureWindowsPath(safe).parts == (safe,)
    assert safe.split(".")[0].upper() not in ("", "CON", "NUL", "COM1")
    assert not set(safe) & set('<>:"/\\|?*\n')
    assert safe == safe.rstrip(". ") == safe_name(safe)
    assert len(safe.encode()) <= 180
    assert safe != safe_name(name + "x")


def test_ordinary_names_stay_as_typed():
    assert safe_name("blend=SrcAlpha One,色=#ff0000,n=-0.5") == "blend=SrcAlpha One,色=#ff0000,n=-0.5"


def test_a_change_to_a_file_or_its_base_is_noticed(tmp_path):
    write(tmp_path, {"_base.yaml": "time: 1", "a.yaml": QUAD + "extends: _base.yaml"})
    assert load_cases(tmp_path)[0].time == 1
    write(tmp_path, {"_base.yaml": "time: 2"})
    assert load_cases(tmp_path)[0].time == 2
    write(tmp_path, {"a.yaml": QUAD + "time: 3"})
    assert load_cases(tmp_path)[0].time == 3


def follow(tmp_path, name):
    files = {
        "specs/a.yaml": f"""
            objects: [{{}}]
            cases:
              asks: {{matrix: {{n: [1, 2]}}, time: $n, expect: {{same_as: "{name}"}}}}
              twin: {{matrix: {{n: [2, 1]}}, time: $n}}
              single: {{}}
              wider: {{matrix: {{m: [1]}}, time: $m}}
        """,
        "specs/deep/b.yml": QUAD + "matrix: {n: [1, 2], op: [a*b]}\ntime: $n\ndescription: $op",
        "outside.yaml": QUAD,
    }
    write(tmp_path, files)
    origin = load_cases(tmp_path / "specs/a.yaml")[1]
    return find_case(origin.expect.same_as[0], origin).id


@pytest.mark.parametrize(
    ("name", "found"),
    [
        ("twin", "a/twin/n=2"),
        ("single", "a/single"),
        ("a/twin/n=1", "a/twin/n=1"),
        ("deep/b/n=$n,op=a*b", "deep/b/n=2,op=a%2Ab"),
    ],
)
def test_a_name_means_the_same_cell_and_an_id_any_case(tmp_path, name, found):
    assert follow(tmp_path, name) == found


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("twni", "Did you mean 'twin'"),
        ("asks", "this very case"),
        ("wider", "a/wider/m=1"),
        ("../outside", "No case"),
    ],
)
def test_a_reference_that_leads_nowhere_is_an_error(tmp_path, name, cause):
    with pytest.raises(InputError, match=rf"a\.yaml:3.*{cause}"):
        follow(tmp_path, name)
