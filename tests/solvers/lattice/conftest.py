import pytest

from homcheck.solvers.lattice import tuning


@pytest.fixture(params=[1.0, 0.0], ids=["plain", "compiled"])
def both_paths(request, monkeypatch):
    monkeypatch.setattr(tuning, "PLAIN_SECONDS", request.param)


@pytest.fixture
def low_thresholds(monkeypatch):
    """Small problems then use threads, pieces, windows and many limbs, as large ones do."""
    for name, value in {
        "tuning.THREAD_SECONDS": 0,
        "tuning.PART_STATES": 2,
        "tuning.SLAB": 64,
        "tuning.ZETA_PIECE": 8,
        "tuning.VECTOR_PIECE": 1,
        "zeta.limb_vectors.limb_bits": lambda size: 3,
        "tuning.WINDOW_WORDS": 16,
    }.items():
        monkeypatch.setattr(f"homcheck.solvers.lattice.{name}", value)
