import pytest

from homcheck.model import Budget, Unsupported
from homcheck.notation import parse_poset, parse_problem
from homcheck.solvers.lattice.costs import Costly
from homcheck.solvers.lattice.cubes.cube import Cube
from homcheck.solvers.lattice.engine import count
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.transfer.method import Transfer
from homcheck.solvers.lattice.zeta.multichains import Multichains


def test_each_method_stops_at_its_allowance():
    problem = parse_problem("C4^3")
    for method in Multichains(Instance.of(problem)), Transfer(Instance.of(problem)), Cube(parse_poset("B4")):
        with pytest.raises(Costly):
            method.plain(1e-3)
        with pytest.raises(Costly):
            method.compiled(1e-4, Budget())


@pytest.mark.parametrize(("poset", "target"), [("C10^3", 3), ("B8", 3), ("C20^2", 20), ("H(C3, C20)", 9)])
def test_declines_what_is_far_too_large(poset, target):
    with pytest.raises((MemoryError, Unsupported), match=r"too large .* by a factor of"):
        count(parse_problem(poset, target), Budget(seconds=5))


def test_declines_for_the_budget_it_is_given():
    with pytest.raises(MemoryError, match="20 MB"):
        count(parse_problem("C6^3"), Budget(memory=20 << 20))
    with pytest.raises(Unsupported, match=r"0\.001 s"):
        count(parse_problem("C6^3"), Budget(seconds=0.001))


def test_declines_with_no_time_at_all():
    with pytest.raises(Unsupported, match="too large for 0 s"):
        count(parse_problem("C10^3"), Budget(seconds=0))
