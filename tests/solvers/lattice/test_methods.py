"""Each row of the table alone: it gives the right count or declines, and no other method steps in."""

from dataclasses import replace

import pytest
from lattice_trials import AMPLE, general_problem, seeds
from random_logic import accepted

from homcheck.adapters.registry import BUILT_IN, find_engine
from homcheck.model import Budget, Unsupported
from homcheck.notation import parse_problem
from homcheck.solvers.lattice.engine import count, order_values
from homcheck.solvers.lattice.methods import METHODS

NAMES = tuple(method.name for method in METHODS)
SELF_DUAL = "xi(a,b,c,d,e) + xi(3-a,3-b,3-c,3-d,3-e) = 3"


def answers(problem):
    """The count of each method that takes the problem, and whether it had anything to do."""
    found = {}
    for method in NAMES:
        used = set()
        try:
            found[method] = count(problem, Budget(AMPLE, method=method, used=used.add)), used == {method}
        except Unsupported as reason:
            assert "does not apply" in str(reason)
        assert used <= {method}
    return found


def test_the_registry_lists_the_table():
    assert find_engine("lattice", BUILT_IN).methods == NAMES


def test_each_method_alone_against_brute_force():
    worked = set()
    for seed in seeds(250):
        problem = general_problem(seed)
        if seed % 5 == 1 and problem.size < 6:
            problem = replace(problem.unconstrained(problem.poset, problem.size), surjective=True)
        found = answers(problem)
        assert "transfer" in found, seed
        assert {maps for maps, _ in found.values()} == {len(accepted(problem))}, seed
        worked |= {method for method, (_, did_work) in found.items() if did_work}
    assert worked >= {"forest", "multichains", "transfer", "paths", "shuffles"}


@pytest.mark.parametrize(
    ("problem", "expected", "methods"),
    [
        (("B4", 3), 7581, "multichains transfer cube branches"),  # Dedekind's number for 5
        (("B5", 2, [SELF_DUAL]), 81, "transfer mirrored-cube"),  # OEIS A001206
        (("Fence(6)", 2), 21, "forest multichains transfer"),  # a Fibonacci number
        (
            ("Fence(6)", 6, ["surjective"]),
            61,
            "forest multichains transfer paths shuffles",
        ),  # an Euler number
    ],
    ids=str,
)
def test_the_methods_that_apply_to_a_known_count(problem, expected, methods):
    assert answers(parse_problem(*problem)) == dict.fromkeys(methods.split(), (expected, True))


@pytest.mark.parametrize("method", ["forest", "multichains", "transfer"])
def test_the_order_polynomial_keeps_to_the_method(method):
    used = set()
    values = order_values(parse_problem("A3 ++ A1").poset, Budget(method=method, used=used.add))
    assert (values, used) == ([0, 1, 9, 36, 100], {method})
