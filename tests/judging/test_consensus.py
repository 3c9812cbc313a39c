"""Which of several explanations a run settles on."""

from harness.judging.consensus import Diagnosis, Failure, Fit, settle

CULL, DEPTH, BLANK = (
    Fit(topic, f"{topic} is off", f"matches if no {topic}") for topic in ("Cull", "ZTest", "all")
)


def failure(*fits):
    return Failure(f"diagnosis: {Diagnosis(fits).text}\n9 pixels differ", fits[0].cause, fits)


def test_a_case_alone_names_its_rivals():
    (settled,) = settle([failure(DEPTH, CULL)])
    assert settled.message == "diagnosis: matches if no ZTest (less likely: Cull is off)\n9 pixels differ"


def test_a_cause_that_fits_most_of_the_run_stands_alone():
    settled = settle([failure(DEPTH, CULL), failure(CULL, BLANK), failure(CULL)])
    assert {each[:2] for each in settled} == {("diagnosis: matches if no Cull\n9 pixels differ", CULL.cause)}
    assert settle(settled) == settled


def test_a_shard_is_settled_afresh_in_the_whole_run():
    shard = [failure(DEPTH, CULL), failure(CULL), failure(CULL)]
    rest = [failure(DEPTH)] * 4
    assert settle([*settle(shard), *rest]) == settle([*shard, *rest])
    assert settle([*rest, *shard][::-1]) == settle([*rest, *shard])[::-1]


def test_a_second_choice_that_all_share_wins_unless_their_pictures_are_empty():
    choices = [(CULL, BLANK), (DEPTH, BLANK)] * 2
    assert {each.cause for each in settle([failure(*fits) for fits in choices])} == {BLANK.cause}
    empty = [failure(*(fit._replace(blank=True) for fit in fits)) for fits in choices]
    assert settle(empty) == empty
