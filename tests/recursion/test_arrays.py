import numpy as np
import pytest

from homcheck.model import Unsupported
from homcheck.recursion import arrays, theorem


def numbers(limbs):
    return sum(limb.astype(object) << 32 * place for place, limb in enumerate(limbs)).ravel().tolist()


@pytest.mark.parametrize("entry", [2**31 - 1, 2**31, 2**32 - 1])
def test_sums_on_both_sides_of_half_a_word(entry):
    steps = [(np.array([0]), np.array([1]))]
    assert numbers(arrays._summed([np.full((2, 1), entry, np.uint32)], steps)) == [2 * entry, entry]


def test_a_product_of_full_limbs():
    full = [np.full((1, 1), 2**32 - 1, np.uint32)] * 3
    assert numbers(arrays._product(full, full)) == [(2**96 - 1) ** 2]


def test_a_layer_with_more_down_sets_than_a_limb_can_add_up_is_refused(monkeypatch):
    monkeypatch.setattr(theorem, "MOST_DOWN_SETS", 4)

    def chain_layer(points):
        return theorem.Layer([(2 << x) - 1 for x in range(points)], [0b1110] * points)

    assert len(chain_layer(7).kept) == 8
    with pytest.raises(Unsupported, match="far more down-sets"):
        len(chain_layer(8).kept)
