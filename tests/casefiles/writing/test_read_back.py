import itertools
import random
from dataclasses import replace

import pytest

from homcheck.casefiles.suite import load_suite
from homcheck.casefiles.writing.cases import case_text, constraints_of, file_text, point_names
from homcheck.debugging.random_problems.problems import full_problem
from homcheck.notation import parse_problem
from homcheck.notation.posets.expressions import plan_poset


def maps(problem):
    """By the labels of the values, since a chain may be renumbered from the bottom up."""
    accepted = filter(problem.accepts, itertools.product(*problem.allowed))
    return {tuple(problem.value_labels[value - 1] for value in xi) for xi in accepted}


def read_back(texts, write):
    return load_suite([write("c.yaml", file_text(texts))], lambda _: ()).cases


@pytest.mark.filterwarnings("ignore::homcheck.InputWarning")
def test_targets_and_formulas_read_back(write):
    problems = [full_problem(random.Random(seed), 3) for seed in range(150)]
    words = ["top", "a", "and", (1, "x"), "bottom", 7, "v7", "w"]
    for place in range(0, len(problems), 3):
        problems[place] = replace(problems[place], names=tuple(words[: problems[place].target]))
    cases = read_back([case_text(f"p{n}", problem, "a test") for n, problem in enumerate(problems)], write)
    assert [maps(case.problem) for case in cases] == [maps(problem) for problem in problems]


@pytest.mark.parametrize(
    ("poset", "target", "constraint"),
    [
        ("C2^2", 2, "xi(xi(1,2),1) = xi(1,xi(2,1))"),
        ("B2", "B2", "xi(xi(1,2)) = xi(1,2)"),
        ("A3", "Diamond", "xi(1) = join(xi(2), xi(3))"),
        ("A2", "V", "xi(1) <= xi(2)"),
        ("A1", "V", "xi(1) != bottom"),
        ("A1", "Divisors(8)", "xi(1) = 4"),
        ("A3", 3, "xi(1) + xi(2) + xi(3) = 5"),
        ("A3", 3, "xi(1) * xi(2) <= xi(3)"),
        ("A3", 3, "xi(1) = 1 or xi(2) = 2 or xi(3) < xi(1)"),
    ],
)
def test_a_ground_constraint_is_written_as_it_was(poset, target, constraint):
    problem = parse_problem(plan_poset(poset, {}, {}).poset, target, [constraint])
    assert constraints_of(problem, point_names(problem)) == [constraint]
