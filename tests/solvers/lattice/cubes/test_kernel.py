import numpy as np
import pytest

from homcheck.solvers.lattice.cubes import MOST_DOWN_SETS, intervals
from homcheck.solvers.lattice.cubes.kernel import traces


@pytest.mark.parametrize(
    ("function", "n"), [(traces, MOST_DOWN_SETS), (intervals.plain_traces, intervals._MOST_PLAIN)]
)
def test_the_largest_entries_on_the_largest_interval(function, n):
    """With every down(x) and up(x) at its bound n, the trace is n^4 terms of n^8."""
    first, full = np.zeros((n, n), np.uint32), np.full((n, n), n)
    assert function(first, first, full, full, np.array([[0, 0, 1]])) == n**12
