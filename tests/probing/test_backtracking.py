import itertools
import random

import pytest

from homcheck.debugging.random_problems.problems import full_problem
from homcheck.model import InputError
from homcheck.model.limits import Limit
from homcheck.notation import parse_problem
from homcheck.probing.backtracking import all_maps
from homcheck.probing.neighbours import neighbour

ENOUGH = Limit(10**6, "steps", "")


def test_all_maps_are_found_once():
    problems = [full_problem(random.Random(seed), 4) for seed in range(150)]
    problems += [parse_problem(poset, 4, ["onto"]) for poset in ("N", "A4", "C4")] + [parse_problem("N", "V")]
    for problem in problems:
        if all(getattr(formula, "arguments", ()) or not problem.size for formula in problem.formulas):
            wanted = filter(problem.accepts, itertools.product(*problem.allowed))
            assert sorted(all_maps(problem, ENOUGH)) == list(wanted)


def test_they_come_in_order():
    assert list(all_maps(parse_problem("dual(C2)", 2), ENOUGH)) == [(1, 1), (2, 1), (2, 2)]
    assert [list(all_maps(parse_problem("C0", 2, where), ENOUGH)) for where in ([], ["onto"])] == [[()], []]


@pytest.mark.parametrize(
    ("where", "steps"),
    [
        (["xi(2) = 1, xi(3) = 2"], 5 * 4 + 3),
        (["xi(2) = 1, xi(3) <= 2", "xi(1) + xi(2) + xi(3) = 5"], 5 * 5 + 6),
        (["onto"], 5 * 4 + 3),
    ],
)
def test_there_is_no_dead_end(where, steps):
    """Five steps for each partial map, and one for each value of a whole map and each node of a formula."""
    problem = parse_problem("C3", 3, where)
    list(all_maps(problem, Limit(steps, "steps", "")))
    with pytest.raises(InputError, match="steps"):
        list(all_maps(problem, Limit(steps - 1, "steps", "")))


@pytest.mark.parametrize(("poset", "target", "where"), [("N", 3, []), ("V", "N", []), ("N", 4, ["onto"])])
def test_neighbours_are_maps_and_lead_to_others(poset, target, where):
    problem, rng = parse_problem(poset, target, where), random.Random(0)
    maps = set(all_maps(problem, ENOUGH))
    assert (
        set(itertools.accumulate(range(3000), lambda xi, _: neighbour(problem, xi, rng), initial=min(maps)))
        == maps
    )
