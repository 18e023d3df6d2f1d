"""The ground problem is held against the user's definition, and against the plain evaluator."""

import itertools

import pytest

import homcheck as api
from homcheck.notation.grounding import grounder, tables

CHECKS = """\
    def diagonal(xi, **parameters):
        return all(value == point[0] for point, value in xi.items() if len(set(point)) == 1)

    def below(xi, n, k):
        return xi[n] <= k

    def forgetful(xi):
        xi[1] == 1
"""


@pytest.fixture
def checks(write, request):
    """The name of a module of its own, since Python imports each only once."""
    name = f"checks_{abs(hash(request.node.name))}"
    write(f"{name}.py", CHECKS)
    return name


def t_norm(xi):
    values = range(1, max(xi)[0] + 1)
    return all(xi[a, values[-1]] == a for a in values) and all(
        xi[a, b] == xi[b, a] and xi[xi[a, b], c] == xi[a, xi[b, c]]
        for a, b, c in itertools.product(values, repeat=3)
    )


def test_a_small_problem_is_compared_on_every_map(homcheck, checks):
    ran = homcheck("count", "C3^2", "--where", "xi(i,i) = i", "--definition", f"{checks}:diagonal")
    assert (ran.code, ran.out) == (0, "64\n")
    assert "the definition agrees on all 175 maps: 64 accepted, 111 rejected\n" in ran.err


@pytest.mark.parametrize("command", ["count", "list", "sample", "coefficients"])
def test_a_difference_is_a_mismatch_that_shows_the_map(command, homcheck, checks):
    ran = homcheck(command, "C2^2", "--where", "xi(1,1) = 1", "--definition", f"{checks}:diagonal")
    assert (ran.code, ran.out) == (1, "")
    assert "MISMATCH C2^2: the definition differs from `where`" in ran.err
    assert (
        "`where` accepts a map that the definition rejects\n  the map: (1,1)=1 (1,2)=1 (2,1)=1 (2,2)=1\n"
        in ran.err
    )


def test_a_run_passes_the_parameters_and_records_no_count_that_differs(homcheck, checks, write):
    text = "cases:\n- {name: a, for: {n: [2], k: 1..2}, poset: C(n), where: xi(n) <= %s}\n"
    ran = homcheck("run", write("c.yaml", text % "k"), "--definition", f"{checks}:below")
    assert (ran.code, "2 confirmed; the definition agrees on 2 (" in ran.out) == (0, True)
    ran = homcheck(
        "run", write("c.yaml", text % "1"), "--definition", f"{checks}:below", "--update", "--json", "-"
    )
    assert (ran.code, [case["verdict"] for case in ran.cases]) == (1, ["confirmed", "mismatch"])
    assert ran.cases[1]["comparisons"][0] == {
        "with": "the definition",
        "accepted": 1,
        "rejected": 0,
        "sample": False,
        "difference": "the definition accepts a map that `where` rejects: it breaks `xi(n) <= 1`",
        "map": "1=1 2=2",
    }
    assert "expect" not in open("c.yaml").read()  # noqa: SIM115


@pytest.mark.parametrize(
    ("reference", "message"),
    [
        ("{}:forgetful", "the definition returns None, for the map 1=1 2=1"),
        ("{}:below", "the definition raises TypeError"),
        ("{}:absent", "cannot be loaded: AttributeError"),
        ("{}.py", "names no function"),
    ],
)
def test_a_definition_that_does_not_decide_is_bad_input(reference, message, homcheck, checks):
    ran = homcheck("count", "C2", "--definition", reference.format(checks))
    assert (ran.code, ran.out, message in ran.err) == (2, "", True)


@pytest.mark.parametrize(
    ("where", "verdict"),
    [
        ("associative; commutative; xi(i,top) = i", "confirmed"),
        ("commutative; xi(i,top) = i", "mismatch"),
        ("associative; xi(i,top) = i = xi(top,i)", "mismatch"),
        ("associative; commutative; xi(i,top) = i; xi(3,3) != 2", "mismatch"),
    ],
)
def test_a_large_problem_is_compared_on_a_sample_from_both_sides(where, verdict):
    outcome = api.check("C6^2", 6, where, definition=t_norm, engines="cp", quorum=1)
    assert (outcome.verdict, outcome.with_definition.is_complete) == (verdict, False)
    if outcome:
        assert (
            outcome.count,
            outcome.with_definition.accepted > 20,
            outcome.with_definition.rejected > 1000,
        ) == (94, True, True)


def test_a_sample_says_so_and_repeats(homcheck, checks):
    runs = [
        homcheck(
            "count", "C4^3", "--target", "4", "--where", "xi(i,i,i) = i", "--definition", f"{checks}:diagonal"
        )
        for _ in range(2)
    ]
    first, second = (ran.err.splitlines()[1] for ran in runs)
    assert first == second
    assert first.startswith("the definition agrees on a sample of ")


def test_a_sample_without_an_accepted_map_confirms_nothing(monkeypatch):
    monkeypatch.setattr("homcheck.runner.comparisons.some_maps", lambda *_: [])
    outcome = api.check(
        "A40", 2, "xi(i) = 1 + (i mod 2)", definition=lambda xi: False, engines="lattice,recursion"
    )
    assert (outcome.count, outcome.verdict) == (1, "unconfirmed")


def test_linear_extensions_and_other_targets():
    seen = []
    assert (
        api.linear_extensions(
            "C2 x C3", "xi(2,1) = 2", definition=lambda xi: seen.append(xi) or xi[2, 1] == 2
        )
        == 2
    )
    assert len(seen) == 5
    assert api.count("C2", "V", "xi(2) != left", definition=lambda xi: xi[2] != "left") == 3
    with pytest.raises(api.NotConfirmed, match="the map: 1=bottom 2=left"):
        api.count("C2", "V", definition=lambda xi: xi[2] != "left")
    with pytest.raises(api.InputError, match="`definition`"):
        api.count("C2", definition=3)


def test_every_constrained_count_meets_the_plain_evaluator():
    (comparison,) = api.check("C3^2", where="xi(i,i) = i", engines="lattice,recursion").comparisons
    assert (comparison.witness, comparison.accepted > 0, comparison.rejected > 0) == (
        "the plain evaluator",
        True,
        True,
    )
    assert api.check("C3^2", engines="lattice,recursion").comparisons == ()


@pytest.mark.parametrize(
    ("owner", "name", "fault", "said"),
    [
        (
            tables.Tables,
            "of_formula",
            lambda *_: 0b1000,
            "the ground problem accepts a map that the plain evaluator rejects",
        ),
        (
            tables.Tables,
            "of_formula",
            lambda *_: 0,
            "the plain evaluator accepts a map that the ground problem rejects",
        ),
        (grounder.Grounder, "add", lambda *_: None, "it breaks `xi(1) <= 2`"),
    ],
)
def test_a_fault_in_grounding_is_a_mismatch_although_the_engines_agree(
    owner, name, fault, said, homcheck, monkeypatch
):
    monkeypatch.setattr(owner, name, fault)
    ran = homcheck("count", "C1", "--where", "xi(1) <= 2")
    assert (ran.code, ran.out, said in ran.err) == (1, "", True)
