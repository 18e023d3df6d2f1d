import math

import pytest
from lattice_trials import AMPLE, budget

from homcheck.notation import parse_poset
from homcheck.solvers.lattice.extensions import levels
from homcheck.solvers.lattice.extensions.paths import Paths


@pytest.mark.usefixtures("low_thresholds")
def test_down_sets_of_several_words_and_counts_of_several_primes():
    for n in 32, 33, 34, 66:  # cores of 62 to 130 points, and Catalan numbers of one to five primes
        assert Paths(parse_poset(f"C2 x C{n}")).compiled(AMPLE, budget()) == math.comb(2 * n, n) // (n + 1)


def test_a_bound_that_equals_the_product_of_the_primes_takes_one_more():
    first, second = 2**31 - 1, 2**31 - 19
    assert list(levels._primes(first - 1)) == [first]
    assert list(levels._primes(first)) == [first, second]
