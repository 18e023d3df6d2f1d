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
def test_explanations(bug, problem, sentences, homcheck):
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


def test_a_slice_keeps_the_target_and_the_formulas(homcheck, write):
    write(
        "c.yaml",
        "cases: [{name: a, poset: Fence(30), target: V, where: count(xi(x) = left for x in points) = 9}]",
    )
    ran = homcheck("run", "c.yaml", "--engines", "split", "--spot-checks", "2", "--json", "-")
    assert "2 of 2 spot checks passed" in ran.err
    assert all(int(part["count"]) > 0 for part in ran.cases[0]["spot_checks"])


def printed_command(ran):
    return shlex.split(ran.out.partition("to find the cause: homcheck ")[2].splitlines()[0])


def test_run_prints_a_command_that_works(homcheck, write):
    write("my cases.yaml", "cases: [{name: it's $HOME, poset: C(k), for: {k: 1..2}}]")
    command = printed_command(homcheck("run", "my cases.yaml", *flags("strict_for_weak")))
    assert "mine misses the map" in homcheck(*command).out


def test_a_wrong_expect_is_not_blamed_on_an_engine(homcheck, write, square):
    write("c.yaml", "cases: [{name: a, poset: C2, expect: 7}]")
    ran = homcheck("explain", "c.yaml", "--engines", "recursion,cp")
    assert (ran.code, "Check `expect`" in ran.out) == (1, True)
    assert homcheck("explain", square, "--engines", "recursion,cp").code == 0


def test_spot_checks_pass_without_confirming(homcheck, write):
    write("c.yaml", "cases: [{name: a, poset: C4^3, where: surjective}]")
    ran = homcheck("run", "c.yaml", "--engines", "split", "--spot-checks", "3", "--json", "-")
    slices = ran.cases[0]["spot_checks"]
    assert (ran.code, ran.cases[0]["verdict"], "3 of 3 spot checks passed" in ran.err) == (
        3,
        "unconfirmed",
        True,
    )
    assert all(int(part["count"]) > 1 and len(part["engines"]) == 3 for part in slices)


def test_a_failing_slice_is_a_mismatch(homcheck, write):
    write("c.yaml", "cases: [{name: a, poset: A30}]")
    assert homcheck("run", "c.yaml", *flags("ignored_pin")).code == 0
    ran = homcheck("run", "c.yaml", *flags("ignored_pin"), "--spot-checks", "1", "--seed", "5")
    assert (ran.code, "disagree on a spot check" in ran.out) == (1, True)
    assert "to 1 point" in homcheck(*printed_command(ran)).out
