import random

from oracle import random_problem
from random_logic import accepted

from homcheck.debugging.laws import random_law
from homcheck.debugging.random_problems.problems import full_problem


def test_each_law_holds_for_the_true_counts_and_not_for_others():
    problems = [random_problem(seed, most_points=4) for seed in range(150)]
    problems += [full_problem(random.Random(seed), 2) for seed in range(150)]
    laws = [random_law(problem, random.Random(seed)) for seed, problem in enumerate(problems)]
    assert len({law.name for law in laws}) == 6
    for law in laws:
        whole, *parts = (len(accepted(problem)) for problem in law.problems)
        assert law.holds([whole, *parts]), law
        assert not law.holds([whole + 1, *parts]), law
