import pytest

from homcheck.solvers.lattice import costs


@pytest.fixture(params=[1.0, 0.0], ids=["plain", "compiled"])
def both_paths(request, monkeypatch):
    monkeypatch.setattr(costs, "_PLAIN_SECONDS", request.param)
    monkeypatch.setattr(costs, "_PLAIN_SECONDS_AFTER_IMPORT", request.param)


@pytest.fixture
def low_thresholds(monkeypatch):
    """Small problems then use threads, pieces, windows and many limbs, as large ones do."""
    for name, value in {
        "resources._THREAD_SECONDS": 0,
        "transfer.hashed_states._PART": 2,
        "transfer.hashed_states._SLAB": 64,
        "zeta.kernel._PIECE": 8,
        "zeta.limb_vectors._PIECE": 1,
        "zeta.limb_vectors.limb_bits": lambda size: 3,
        "zeta.multichains._WINDOW_WORDS": 16,
    }.items():
        monkeypatch.setattr(f"homcheck.solvers.lattice.{name}", value)
