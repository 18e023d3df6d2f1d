import math

from lattice_trials import AMPLE, budget

from homcheck.notation import parse_poset
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import MOST_CLOSED
from homcheck.solvers.lattice.zeta.multichains import Multichains


def test_the_largest_small_node():
    poset = parse_poset("A5 + C7 + C255")
    assert Multichains(Instance.unconstrained(poset, 3)).compiled(AMPLE, budget()) == 3**5 * 36 * math.comb(
        257, 2
    )


def test_every_point_of_a_surveyed_poset_fits_an_entry():
    assert MOST_CLOSED < 2**16
