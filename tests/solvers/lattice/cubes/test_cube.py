import math

import pytest
from lattice_trials import connected_posets

from homcheck.builders.constructions import product
from homcheck.builders.named import chain
from homcheck.model import Budget
from homcheck.notation import parse_poset, parse_problem
from homcheck.solvers.lattice.costs import Costly
from homcheck.solvers.lattice.cubes import MOST_DOWN_SETS, intervals
from homcheck.solvers.lattice.cubes.cube import Cube, without_cube
from homcheck.solvers.lattice.engine import count
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.factors import chain_factors
from homcheck.solvers.lattice.zeta.multichains import Multichains


@pytest.mark.parametrize(
    ("text", "target", "size"),
    [("B3", 3, 1), ("B5", 2, 2), ("B4 x V", 6, 15), ("B3", 2, None), ("C3^4", 3, None)],
)
def test_the_target_counts_toward_the_cube(text, target, size):
    problem = parse_problem(text, target)
    base = without_cube(Instance.of(problem), chain_factors(problem.poset))
    assert (base and base.size) == size


@pytest.mark.parametrize("most_plain", [0, 38])
def test_the_cube_against_zeta_transforms(most_plain, monkeypatch):
    monkeypatch.setattr(intervals, "_MOST_PLAIN", most_plain)
    bases = [poset for size in (1, 2, 3) for poset in connected_posets(size)]
    for base in [*bases, *map(parse_poset, ["N", "Diamond", "C5", "Crown(2)"])]:
        by_layers = Multichains(Instance.unconstrained(product([base, chain(2), chain(2), chain(2)]), 3))
        assert Cube(base).compiled(60, Budget()) == by_layers.compiled(60, Budget())


@pytest.mark.parametrize("members", [38, 39, 50])
def test_the_cube_at_the_end_of_plain_words_and_past_64_bits(members):
    expected = count(parse_problem("B4", members), Budget())
    assert expected > 2**64 or members < 50
    assert Cube(chain(members - 1)).compiled(60, Budget()) == expected


def test_one_down_set_too_many_is_refused_whatever_the_time():
    with pytest.raises(Costly) as refusal:
        Cube(chain(MOST_DOWN_SETS)).compiled(math.inf, Budget(seconds=math.inf))
    assert refusal.value.seconds == math.inf
