import math

import pytest

from homcheck.model import Budget
from homcheck.notation import parse_poset
from homcheck.solvers.lattice.costs import Costly
from homcheck.solvers.lattice.posets.diagram import MOST_CLOSED
from homcheck.solvers.lattice.zeta.survey import Survey


@pytest.mark.parametrize("text", ["A32", f"C{MOST_CLOSED + 1}"])
def test_lattices_past_the_words_of_the_kernel_are_refused_whatever_the_budget(text):
    with pytest.raises(Costly) as refusal:
        Survey(parse_poset(text), 1).lattice(math.inf, Budget(seconds=math.inf, memory=1 << 60))
    assert refusal.value.seconds == math.inf
