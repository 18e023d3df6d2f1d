import shlex


def test_a_slice_keeps_the_target_and_the_formulas(homcheck, write):
    write(
        "c.yaml",
        "cases: [{name: a, poset: Fence(30), target: V, where: count(xi(x) = left for x in points) = 9}]",
    )
    ran = homcheck("run", "c.yaml", "--engines", "split", "--spot-checks", "2", "--json", "-")
    assert "2 of 2 spot checks passed" in ran.err
    assert all(int(part["count"]) > 0 for part in ran.cases[0]["spot_checks"])


def test_spot_checks_pass_without_confirming(homcheck, write):
    write("c.yaml", "cases: [{name: a, poset: C4^3, where: surjective}]")
    ran = homcheck("run", "c.yaml", "--engines", "split", "--spot-checks", "3", "--json", "-")
    assert (ran.code, ran.cases[0]["verdict"]) == (3, "unconfirmed")
    assert "3 of 3 spot checks passed" in ran.err
    assert all(int(part["count"]) > 1 and len(part["engines"]) == 3 for part in ran.cases[0]["spot_checks"])


def test_an_enumerator_is_not_taken_for_a_fast_engine(homcheck, square):
    ran = homcheck("run", square, "--engines", "cpsat", "--spot-checks", "1", "--json", "-")
    assert (ran.engines["cpsat"]["status"], "spot_checks" in ran.cases[0]) == ("counted", False)


def test_a_failing_slice_is_a_mismatch_that_can_be_explained(homcheck, write):
    write("c.yaml", "cases: [{name: a, poset: A30}]")
    flags = "--engines", "recursion", "--function", "mine=planted:ignored_pin"
    assert homcheck("run", "c.yaml", *flags).code == 0
    ran = homcheck("run", "c.yaml", *flags, "--spot-checks", "1", "--seed", "5")
    assert (ran.code, "disagree on a spot check" in ran.out) == (1, True)
    command = ran.out.partition("to find the cause: homcheck ")[2].splitlines()[0]
    assert "to 1 point" in homcheck(*shlex.split(command)).out
