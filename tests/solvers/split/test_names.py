"""A count names the methods that gave it, and not those that lost the race."""

import pytest

from homcheck.model import Budget
from homcheck.notation import parse_problem
from homcheck.solvers.split.engine import count


@pytest.mark.parametrize(
    ("problem", "methods"),
    [
        (("A3",), ""),
        (("Fence(9) + B3",), "forest branching"),
        (("Crown(80)",), "elimination"),
        (("B6",), "intervals"),
        (("C3^2", 3, ["associative"]), "search"),
        (("C3^2", 9, ["surjective"]), "paths"),
        (("Fence(40)", 40, ["surjective"]), "shuffles"),
    ],
    ids=str,
)
def test_the_winners_are_named(problem, methods):
    used = set()
    count(parse_problem(*problem), Budget(used=used.add))
    assert used == set(methods.split())
