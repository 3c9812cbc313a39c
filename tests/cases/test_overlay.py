import pytest

from harness.cases.lookup import load_cases
from harness.errors import InputError
from tests.support.case_files import case, plain, refusal, write


def test_mappings_merge_key_by_key_and_lists_are_replaced():
    found = case("""
        tags: [a, b]
        target: {size: [4, 4], clear: {stencil: 1}}
        objects:
          wall: {state: {Cull: Off, ZWrite: Off}, properties: {_A: 1, _a: 2}}
          floor: {}
        cases:
          only:
            tags: [c]
            target: {clear: {depth: 0.5}}
            objects: {wall: {state: {cull: Front}, properties: {_a: 3}}, roof: {}}
    """)
    assert (found.id, found.name, found.tags) == ("case/only", "only", ("c",))
    assert (found.target.width, found.target.clear_stencil, found.target.clear_depth) == (4, 1, 0.5)
    assert [thing.name for thing in found.objects] == ["wall", "floor", "roof"]
    assert plain(found.objects[0].state) == {"cull": "Front", "ZWrite": "Off"}
    assert {name: value.values for name, value in found.objects[0].properties.items()} == {
        "_A": (1,),
        "_a": (3,),
    }


def test_a_null_removes_what_lies_beneath():
    found = case(
        "objects: {a: {}, b: {state: {Cull: Off}}}\ncases: {x: {objects: {a: ~, b: {state: {Cull: null}}}}}"
    )
    assert [(thing.name, plain(thing.state)) for thing in found.objects] == [("b", {})]


@pytest.mark.parametrize(
    ("under", "over", "lens"), [("ortho: 2", "fov: 30", (None, 30)), ("fov: 30", "ortho: 2", (2, None))]
)
def test_one_kind_of_lens_replaces_the_other(under, over, lens):
    camera = case(f"objects: []\ncamera: {{{under}, far: 9}}\ncases: {{x: {{camera: {{{over}}}}}}}").camera
    assert (camera.ortho, camera.fov, camera.far) == (*lens, 9)


def test_a_shader_replaces_state_and_pixels_replace_a_file():
    (thing,) = case("""
        objects: {a: {state: {Cull: Off}, properties: {_T: {file: white, filter: point}}}}
        cases: {x: {objects: {a: {shader: Diffuse, properties: {_T: {pixels: [["#ff0000"]]}}}}}}
    """).objects
    assert (thing.state, thing.shader.text) == (None, "Diffuse")
    assert (len(thing.properties["_T"].source.rows), thing.properties["_T"].filter) == (1, 0)


def test_a_mapping_that_a_variable_brings_is_merged_too():
    found = case(
        "matrix: {c: {near: {fov: 30, far: 5}}}\ncamera: $c\nobjects: []\ncases: {x: {camera: {far: 7}}}"
    )
    assert (found.camera.fov, found.camera.far) == (30, 7)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("cases: {}", "nothing would run"),
        ("cases: {a: {cases: {b: {}}}}", "Unknown key 'cases'"),
        ("cases: {Leaf: {}, leaf: {}}", "collide"),
        ("target: {size: 4}\ncases: {a: {target: {size: 2, Size: 3}}}", "repeated"),
    ],
)
def test_wrong_cases_are_refused(text, cause):
    assert cause in refusal(f"objects: []\n{text}")


def test_paths_are_relative_to_the_file_that_spells_them(tmp_path):
    files = {
        "_shared/base.yaml": "objects: {a: {mesh: m.obj, scale: $s}}\ntime: 1",
        "_shared/m.obj": "",
        "topic/m.obj": "",
        "topic/x.yml": "extends: ..\\_shared\\base.yaml\nmatrix: {s: [2]}\nobjects: {b: {mesh: m.obj}}",
    }
    write(tmp_path, files)
    (found,) = load_cases(tmp_path)
    assert [thing.mesh.path for thing in found.objects] == [
        tmp_path / "_shared/m.obj",
        tmp_path / "topic/m.obj",
    ]
    assert found.files == (tmp_path / "topic/x.yml", tmp_path / "_shared/base.yaml")
    assert (found.id, found.time, found.objects[0].scale) == ("topic/x/s=2", 1, (2, 2, 2))


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"_0.yaml": "\ntime: 1\ntiem: 2"}, r"_0\.yaml:2:1: Unknown key"),
        ({"_0.yaml": "extends: a.yaml"}, r"cycle: a\.yaml > _0\.yaml > a\.yaml"),
        ({f"_{n}.yaml": f"extends: _{n + 1}.yaml" for n in range(40)}, "limit of 32"),
        ({"_0.yaml": "time: 1\n---\ntime: 2"}, "one YAML document"),
        ({}, r"a\.yaml:1:10: Cannot find"),
    ],
)
def test_a_wrong_base_is_refused(tmp_path, files, message):
    write(tmp_path, {"a.yaml": "extends: _0.yaml\nobjects: []", **files})
    with pytest.raises(InputError, match=message):
        load_cases(tmp_path)


def test_a_base_that_is_reached_by_many_ways_is_read_once(tmp_path):
    chain = {f"_{n}.yaml": f"extends: [_{n + 1}.yaml, _{n + 1}.yaml]" for n in range(30)}
    write(tmp_path, {**chain, "_30.yaml": "time: 3", "a.yaml": "extends: _0.yaml\nobjects: []"})
    assert load_cases(tmp_path)[0].time == 3
