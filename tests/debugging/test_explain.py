import shlex

import pytest


def flags(bug):
    return "--engines", "recursion", "--function", f"mine=planted:{bug}"


@pytest.mark.parametrize(
    ("bug", "problem", "sentences"),
    [
        ("strict_for_weak", ["C2"], ["mine misses the map xi(1) = 1, xi(2) = 1", "preserves the order"]),
        (
            "dropped_cover",
            ["C4"],
            ["to 2 points", "mine wrongly counts the map", "but their values are 2 > 1"],
        ),
        ("cp_misses_a_value", ["A3", "--where", "surjective"], ["wrongly counts", "breaks `surjective`"]),
        ("ignored_pin", ["C2", "--where", "xi(1) = 2"], ["No single map explains it", "every point pinned"]),
        ("lost_isolated_point", ["C2 + C1"], ["No single map explains it", "add up to"]),
        ("wraps_at_32_bits", ["A30"], ["to 21 points", "No single map explains it", "overflow"]),
    ],
)
def test_a_mismatch_is_shrunk_and_its_cause_is_named(bug, problem, sentences, homcheck):
    ran = homcheck("explain", *problem, *flags(bug), "-o", "small.yaml")
    assert (ran.code, [sentence for sentence in sentences if sentence not in ran.out]) == (1, [])
    assert homcheck("run", "small.yaml", *flags(bug)).code == 1


def test_a_question_is_traced_to_a_plain_count(homcheck):
    ran = homcheck("explain", "C2", "--by", "xi(2)", *flags("ignored_pin"))
    assert (ran.code, "first at the entry" in ran.out, "every point pinned" in ran.out) == (1, True, True)


def test_values_are_named_by_their_labels(homcheck):
    chosen = "--engines", "cp", "--function", "mine=planted:target_taken_for_a_chain"
    ran = homcheck("explain", "C2", "--target", "V", *chosen)
    assert (ran.code, "left and right, which are incomparable" in ran.out) == (1, True)


def test_run_prints_a_command_that_works(homcheck, write):
    write("my cases.yaml", "cases: [{name: it's $HOME, poset: C(k), for: {k: 1..2}}]")
    ran = homcheck("run", "my cases.yaml", *flags("strict_for_weak"))
    command = shlex.split(ran.out.partition("to find the cause: homcheck ")[2].splitlines()[0])
    assert "mine misses the map" in homcheck(*command).out


def test_a_wrong_expect_is_not_blamed_on_an_engine(homcheck, write, square):
    write("c.yaml", "cases: [{name: a, poset: C2, expect: 7}]")
    ran = homcheck("explain", "c.yaml", "--engines", "recursion,cp")
    assert (ran.code, "Check `expect`" in ran.out) == (1, True)
    assert homcheck("explain", square, "--engines", "recursion,cp").code == 0
