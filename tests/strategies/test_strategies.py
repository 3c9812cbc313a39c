import yaml
from hypothesis import find, given

import harness
from harness import strategies
from harness.cases.casefile import cases_from_text
from harness.scene.digest import digest
from harness.staging import stage
from tests.support.examples import quick


@quick(25)
@given(strategies.documents())
def test_a_document_is_saved_as_the_case_that_it_was_and_warns_of_nothing(document):
    text = strategies.as_yaml(document)
    assert yaml.safe_load(text) == document
    scene = stage(cases_from_text(text)[0])
    assert digest(scene) == digest(stage(strategies.as_case(document)))
    assert scene.warnings == ()


@quick(3)
@given(strategies.cases())
def test_a_case_is_ready_to_render(case):
    assert harness.render(case).color.shape == (case.target.height, case.target.width, 4)


def test_a_pass_can_tie_with_its_cutoff():
    def ties(written):
        return written.get("AlphaTest") == "Greater 0.6" and written["Color"].endswith("99")

    assert find(strategies.passes(alpha=0.6), ties, settings=quick(300)).keys() == {"Color", "AlphaTest"}


def test_long_values_are_broken_into_blocks():
    rows = [["#11223344"] * 6] * 2
    text = strategies.as_yaml({"objects": [{"mesh": "cube", "properties": {"_T": {"pixels": rows}}}, {}]})
    row = "- [" + ", ".join(["'#11223344'"] * 6) + "]"
    assert [line.strip() for line in text.splitlines()] == [
        *("objects:", "- mesh: cube", "properties:", "_T:", "pixels:", row, row, "- {}")
    ]
