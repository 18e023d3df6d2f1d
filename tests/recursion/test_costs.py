import pytest

from homcheck.notation import parse_poset
from homcheck.recursion import costs
from homcheck.recursion.diagrams import Diagram


@pytest.mark.parametrize(("text", "down_sets"), [("C7^2", 3432), ("B5", 7581), ("C3^4", 17792748)])
def test_down_sets_are_estimated_within_a_small_factor(text, down_sets):
    poset = parse_poset(text)
    diagram = Diagram(poset.size, poset.covers)
    estimate = costs.count_down_sets(diagram.cones(diagram.rising), (1 << poset.size) - 1, costs.Effort())
    assert 1 / 3 < estimate / down_sets < 3
