import numpy as np
import pytest
from lattice_trials import budget

from homcheck.model.declines import TooSlow
from homcheck.notation import parse_poset
from homcheck.solvers.lattice.costs import cheapest
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.transfer import hashed_states, kernel
from homcheck.solvers.lattice.transfer.method import Transfer
from homcheck.solvers.lattice.transfer.schedule import Layout, Step


@pytest.mark.usefixtures("low_thresholds")
def test_states_with_one_hash_stay_apart():
    def mixed(word):
        for _ in range(2):
            word = (word ^ word >> 32) * kernel._MIX % 2**64
        return word

    # The second word cancels the hash of the first, and the counts carry into a further limb.
    keys, full = [(1, mixed(1)), (2, mixed(2)), (1, mixed(1))], 2**64 - 1
    hashed = hashed_states.HashedStates(Layout(1, 128, 0), budget())
    cells = np.array([(*key, full, full) for key in keys], np.uint64).T.copy()
    hashed._blocks = [kernel.Block(cells, 0, 3, 2)]
    hashed.advance(iter([Step(0b10, 0, 2**128 - 1, [], 0, (), 0, 0)]))
    assert hashed._bench._salt
    assert dict(hashed.counts()) == {1 + (mixed(1) << 64): 2**129 - 2, 2 + (mixed(2) << 64): 2**128 - 1}


def test_more_states_than_the_hash_table_can_number_are_refused(monkeypatch):
    monkeypatch.setattr(hashed_states, "_MOST_COLUMNS", 300)
    with pytest.raises(TooSlow):
        cheapest([("transfer", Transfer(Instance.unconstrained(parse_poset("C4^3"), 3)))], budget())
