import numba
import numpy as np
import pytest

from homcheck.model import Unsupported
from homcheck.solvers.lattice import compilation
from homcheck.solvers.lattice.compilation import Integers, Words, estimating_kernel


def rounding_sum(signed: Integers, unsigned: Words) -> None:
    unsigned[0] = unsigned[0] + signed[0] * 1.0


def test_a_kernel_that_would_round_is_refused_and_not_stored(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    with pytest.raises(TypeError, match=r"turns an integer into a float in .*rounding_sum"):
        compilation.kernel(rounding_sum)
    assert not list(tmp_path.iterdir())
    word = np.array([2**60], np.uint64)
    estimating_kernel(rounding_sum)(np.array([1]), word)
    assert word[0] == 2**60


def test_kernels_are_declined_where_numba_is_switched_off(monkeypatch):
    monkeypatch.setattr(numba.config, "DISABLE_JIT", 1)
    with pytest.raises(Unsupported, match="Unset NUMBA_DISABLE_JIT"):
        compilation.kernel(rounding_sum)
