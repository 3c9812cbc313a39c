import pytest

from tests.support.projects import GREEN, RED, Project, shades


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """It has a report of the whole run, and one of each of three shards."""
    project = Project(tmp_path_factory.mktemp("shards")).specs(a=RED, m=shades(5))
    project.run("--update")
    project.specs(a=GREEN, bad="objects: [", z=RED).run()
    for index in (1, 2, 3):
        project.run("--shard", f"{index}/3", "--report", f"part{index}")
    project.run("--shard", "3/4", "--report", "of-four")
    project.run("--shard", "3/3", "--report", "chosen", "-k", "r=")
    return project


def test_merged_shards_equal_one_run(project):
    assert [len(project.statuses(f"part{index}")) for index in (1, 2, 3)] == [3, 3, 2]
    assert project.harness("merge", "part3", "part1", "part2", "--report", "merged").status == 2
    assert project.verdicts("merged") == project.verdicts()
    assert project.files("merged").keys() == project.files("reports").keys()


@pytest.mark.parametrize(
    ("last", "words"),
    [
        ((), "shard 3/3 is missing"),
        (("part3", "part2"), "shard 2/3 is repeated"),
        (("of-four",), "one of 4 shards"),
        (("chosen",), "other cases"),
        (("reports",), "not the report of a shard"),
        (("nowhere",), "read the results"),
    ],
)
def test_shards_that_are_not_one_whole_run_are_refused(project, last, words):
    called = project.harness("merge", "part1", "part2", *last, "--report", "refused")
    assert called.status == 2
    assert words in called.output
    assert not (project / "refused").exists()


def test_an_empty_shard_judges_nothing_and_still_merges(tmp_path):
    project = Project(tmp_path).specs(a=RED + "expect: {drawn: 16}")
    assert [project.run("--shard", f"{index}/2", "--report", index).status for index in (1, 2)] == [0, 2]
    assert project.harness("merge", "1", "2").status == 0
    assert project.statuses() == {"a": "pass"}
