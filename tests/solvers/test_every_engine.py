"""Every engine against brute force, through the runner as users get it."""

import re
from pathlib import Path

import pytest
from oracle import all_posets, brute_force, random_problem
from random_logic import accepted, random_general

from homcheck import solvers
from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.case import Case
from homcheck.model import Problem
from homcheck.notation import parse_problem
from homcheck.runner.runner import Runner
from homcheck.runner.settings import Settings

ENUMERATORS = ["sat", "cp", "cpsat"]
PARTIAL = ["recursion", "lattice"]  # the others take every problem
# Each makes some library answer wrongly, hang or die when it is passed on as it is.
TRAPS = [
    *(("C0", target, where) for target in (0, 1, 3) for where in ([], ["surjective"])),
    *(("C2", target, where) for target in (0, 1) for where in ([], ["strict"], ["surjective"])),
    ("A1", 2, []),
    ("C2 + C1", 2, []),
    ("C2 + A3", 3, ["xi(1,1) = 1"]),
    ("C2", 3, ["xi(1) = 1", "xi(1) = 2"]),
    ("C2", 3, ["xi(1) + xi(2) = 9"]),
    ("C2", 3, ["xi(1) <= xi(2)", "xi(1) <= xi(2)", "xi(1) <= xi(1)"]),
    ("A4", 3, ["surjective"]),
    ("B3", 3, []),
]


def engines(wanted=lambda name: True):
    """Runs a test for each engine that is wanted and installed."""
    chosen = [
        pytest.param(engine.name, marks=pytest.mark.skipif(bool(engine.missing), reason="not installed"))
        for engine in BUILT_IN
        if wanted(engine.name)
    ]
    assert chosen
    return pytest.mark.parametrize("name", chosen)


def results(name, problems):
    with Runner(Settings(jobs=1).among([name])) as runner:
        return [outcome.results[0] for outcome in runner.check([Case.of("", p) for p in problems])]


def answered(name, problems):
    """The problems that the engine must answer or chose to, each with its count."""
    answers = zip(problems, results(name, problems), strict=True)
    return [
        (p, result.count) for p, result in answers if name not in PARTIAL or result.status != "unsupported"
    ]


@engines()
def test_all_posets_of_up_to_five_points(name):
    problems = [Problem.unconstrained(poset) for size in range(6) for poset in all_posets(size)]
    assert len(problems) == 88
    assert [result.count for result in results(name, problems)] == list(map(brute_force, problems))


@engines()
def test_random_constraints_and_library_traps(name):
    problems = [*map(random_problem, range(150)), *(parse_problem(*trap) for trap in TRAPS)]
    answers = answered(name, problems)
    assert len(answers) > 80
    assert [count for _, count in answers] == [brute_force(problem) for problem, _ in answers]


@engines()
def test_any_target_and_formulas(name):
    answers = answered(name, list(map(random_general, range(2000, 2060))))
    assert len(answers) > 5
    assert [count for _, count in answers] == [len(accepted(problem)) for problem, _ in answers]


@engines(lambda name: name not in ENUMERATORS)
def test_counts_past_machine_words(name):
    problems = [parse_problem(f"C1 ++ A{n}") for n in (41, 82)]
    assert [result.count for result in results(name, problems)] == [3**n + 2**n + 1 for n in (41, 82)]


@engines(lambda name: name == "ganak")
def test_a_library_returns_more_than_4300_digits(name):
    assert results(name, [parse_problem("A14400", 2)])[0].count == 2**14400


@engines(lambda name: name in ENUMERATORS)
def test_an_enumerator_skips_and_never_reports_a_part(name):
    (result,) = results(name, [parse_problem("C3^4")])
    assert (result.status, result.count, "budget" in result.reason) == ("skipped", None, True)


def test_cpsat_counts_the_papers_table(homcheck):
    ran = homcheck("run", "-k", "-rules[", "--tag", "paper", "--engines", "cpsat", "--quorum", "1")
    assert (ran.code, "9 cases: 9 confirmed" in ran.out) == (0, True)


def test_the_families_that_take_formulas_never_ask_the_referee():
    files = [
        f for family in ("cp", "sat", "split") for f in Path(solvers.__file__).with_name(family).rglob("*.py")
    ]
    assert len(files) > 20
    assert [f.name for f in files if re.search(r"import .*\bvalue_of\b|\.accepts\(", f.read_text())] == []
