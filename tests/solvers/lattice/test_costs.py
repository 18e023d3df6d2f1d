import pytest

from homcheck.model import Budget
from homcheck.model.declines import TooLarge, TooSlow, decline_of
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
    with pytest.raises((TooLarge, TooSlow)) as refusal:
        count(parse_problem(poset, target), Budget(seconds=5))
    decline = decline_of(refusal.value)
    assert (decline.seconds or 0) > 5 or decline.bytes > Budget.memory


def test_declines_for_the_memory_it_is_given():
    with pytest.raises(TooLarge) as refusal:
        count(parse_problem("C6^3"), Budget(memory=20 << 20))
    assert refusal.value.bytes > 20 << 20


@pytest.mark.parametrize(("poset", "seconds"), [("C6^3", 0.001), ("C10^3", 0)])
def test_declines_for_the_time_it_is_given(poset, seconds):
    with pytest.raises(TooSlow) as refusal:
        count(parse_problem(poset), Budget(seconds=seconds))
    assert refusal.value.seconds > seconds
