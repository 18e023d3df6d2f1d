"""`show --explicit` prints a case file that passes --strict and gives the same problem."""

import random
from pathlib import Path

import pytest

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.discovery import bundled_folder
from homcheck.casefiles.suite import load_suite
from homcheck.casefiles.writing.explicit import explicit_file
from homcheck.debugging.random_text.cases import random_drafts
from homcheck.debugging.replay import stated
from homcheck.model import InputError
from homcheck.model.errors import collecting
from homcheck.notation.explicit.form import binders_in, walk
from homcheck.notation.reading import AS_WRITTEN


def meaning(case):
    problem = case.problem
    return problem, list(problem.value_labels), case.question, case.expect, case.choices, case.tags


def read_back(cases, write):
    """Any warning fails it, and so does a variable or a guard that is still left unsaid."""
    with collecting():
        text = explicit_file(cases)
    with collecting() as warnings:
        again = load_suite([write("explicit.yaml", text)], BUILT_IN).cases
        assert list(map(meaning, again)) == list(map(meaning, cases))
    assert warnings == []
    forms = [form for case in again if case.where for each in case.stated.texts for form in each.constraints]
    assert {binder.written for binder in binders_in(*forms)} <= {"range"}
    assert not any(getattr(node, "implied", ()) for node in walk(*forms))
    return again


@pytest.mark.parametrize("path", sorted(Path(bundled_folder()).glob("*.yaml")), ids=lambda path: path.stem)
@pytest.mark.filterwarnings("error::homcheck.InputWarning")
def test_every_bundled_case(path, write):
    cases = load_suite([str(path)], BUILT_IN).cases
    for case, again in zip(cases, read_back(cases, write), strict=True):
        assert (again.name, again.source) == (case.name, case.source)
        # Only the first cases of a series have such slips as a guard that never holds.
        assert case.parameters or not any(text.endswith(AS_WRITTEN) for text in again.where)


@pytest.mark.parametrize("question", [False, True])
def test_random_text(question, write):
    cases = []
    for draft in (x for seed in range(70) for x in random_drafts(random.Random(seed), 6, False, question)):
        try:
            case = stated(f"case {len(cases)}", draft.statement())
        except InputError:
            continue
        cases.append(case)
    with collecting():
        assert len([case.question for case in cases]) > 70
    read_back(cases, write)


@pytest.mark.parametrize(
    ("arguments", "where"),
    [
        (
            ["C3", "--where", "xi(i+1) - xi(i) <= 1"],
            ["xi(i + 1) - xi(i) <= 1 for i in 1..3 if i + 1 in points"],
        ),
        (["C3 x C2", "--where", "xi(i,top) = i"], ["xi(i,2) = i for i in 1..3"]),
        (["Shape(2,1)", "--where", "xi(i,j) <= i + j"], ["xi(i,j) <= i + j for (i,j) in points"]),
        (["C2^2", "--target", "2", "--where", "commutative"], ["xi(a,b) = xi(b,a) for a, b in 1..2"]),
        (
            ["C2 + C2^2", "--where", "xi(i,...,i) = i"],
            [
                "xi(i,i) = i for i in 1..2 if (i,i) in points",
                "xi(i,i,i) = i for i in 1..2 if (i,i,i) in points",
            ],
        ),
        (
            ["C3", "--where", "sum(xi(i) for i in 1..3) = 3 * xi(i)"],
            ["sum(xi(a) for a in 1..3) = 3 * xi(i) for i in 1..3"],
        ),
        (
            ["V^2", "--target", "V", "--where", "xi(p,q) >= p for all p, q"],
            ['xi(p,q) >= p for p, q in {"bottom", left, right}'],
        ),
        (
            ["C3^2", "--where", "sum(xi(i+1,j) for j in 1..3) >= 7"],
            [
                "sum(xi(i + 1,j) for j in 1..3 if (i + 1,j) in points) >= 7"
                " for i in 1..3 if any((i + 1,j) in points for j in 1..3)"
            ],
        ),
        (["A2", "--where", "xi(1) + xi(2) = 0 mod 2"], ["xi(1) + xi(2) = 0"]),
        (["A2", "--where", "xi(1) = xi(2) mod 2"], ["xi(1) = (xi(2) mod 2)"]),
        (["dual(Diamond)", "--where", "xi(top) = 3"], ['xi("top") = 3']),
        (["A3", "--where", "xi(1) = 1 if xi(2) = 1, xi(3) = 1"], ["xi(1) = 1 if xi(2) = 1", "xi(3) = 1"]),
        (
            ["C2", "--where", "xi(i) = 1 or xi(i-1) = 2"],
            ["xi(i) = 1 or xi(i - 1) = 2 for i in 1..2 if i - 1 in points"],
        ),
        (["C2", "--target", "0 < 1/3 < 1", "--where", "xi(1) <= 1/2"], ["xi(1) <= 0.5"]),
        (["C2", "--where", "xi(1) != 0"], ["xi(1) != 0; as written"]),
    ],
)
def test_what_is_written_out(arguments, where, homcheck, write):
    ran = homcheck("show", *arguments, "--explicit")
    (case,) = load_suite([write("c.yaml", ran.out)], BUILT_IN).cases
    assert (ran.code, list(case.where)) == (0, where)
    assert homcheck("validate", "c.yaml", "--strict").code == 0


def test_the_action_and_the_operands_are_named(homcheck, write):
    write(
        "c.yaml",
        """\
        posets:
          Odd: {elements: ["a b", "x'", 010], relations: [["a b", 010]]}
        cases:
          - {name: pairs, for: {k: [2]}, poset: dual(Odd) x C(k), target: Odd, timeout: 9,
             where: "xi(010, k) != x'"}
          - {name: self, poset: A2, target: A2, where: xi(xi(i)) = i, up_to: automorphisms, tags: [a b]}
          - {name: table, poset: Lambda x C2, ask: coefficients, upper: ["(top,bottom)"]}
        """,
    )
    with collecting():
        cases = load_suite(["c.yaml"], BUILT_IN).cases
    first, second, third = read_back(cases, write)
    assert (first.name, first.parameters) == ("pairs[k=2]", {})
    assert (second.asked.up_to, third.asked.upper) == (("automorphisms on points",), ("(top,1)",))
    assert "poset: dual(P1) x C2\n" in homcheck("show", "c.yaml", "--explicit").out
