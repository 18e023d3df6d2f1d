import math

import numpy as np
import pytest
from lattice_trials import budget

from homcheck.notation import parse_poset
from homcheck.solvers.lattice.posets.down_sets import Decisions
from homcheck.solvers.lattice.zeta.kernel import Lattice
from homcheck.solvers.lattice.zeta.limb_vectors import FACTOR_BITS, LimbVector, limb_bits


@pytest.mark.parametrize("size", [255, 256, 257])
def test_full_limbs_on_lattices_around_a_power_of_two(size):
    decisions = Decisions(parse_poset(f"C{size - 1}"))
    assert decisions.extend(math.inf, math.inf)
    lattice, everything = Lattice(decisions, budget()), bytearray([1]) * (size - 1)
    for width in limb_bits(size), FACTOR_BITS:
        first, second = (LimbVector(lattice, width, 0, budget()) for _ in range(2))
        for vector in first, second:
            vector._rows, vector._fresh = np.full((3, 1, size), 2**width - 1, np.uint64), False
        largest = 2 ** (3 * width) - 1
        if width == FACTOR_BITS:
            first, largest = first.times(second), largest**2
        first.zeta(everything, False)
        assert first.total(everything) == largest * math.comb(size + 1, 2)
