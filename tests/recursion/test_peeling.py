import numpy as np

from homcheck.recursion import peeling


def test_ceilings_that_share_a_slot_stay_apart():
    columns = np.random.default_rng(0).integers(0, 40, (1, 2, 5000), np.uint64) << np.uint64(58)
    distinct, places = peeling._distinct(columns)
    assert (distinct[..., places] == columns).all()
    assert distinct.shape[2] == len(set(zip(*columns[0].tolist(), strict=True)))
