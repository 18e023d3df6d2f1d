"""The memory and the threads that a budget leaves."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar, cast

import numpy as np
import psutil
from numpy.typing import NDArray

from homcheck.model import Budget
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Costly

Array = NDArray[Any]
_Job = TypeVar("_Job")
_Result = TypeVar("_Result")


# NumPy asks Linux for huge pages. The kernels work within the caches and gain nothing from them, while a
# virtual machine can take four times as long to supply them. A user's own setting stands.
if "NUMPY_MADVISE_HUGEPAGE" not in os.environ:
    with suppress(AttributeError):
        cast(Any, np)._core.multiarray._set_madvise_hugepage(False)


def require_bytes(needed: float, budget: Budget, seconds: float = 0) -> None:
    """`Costly`, with the estimate `seconds`, unless this process may allocate so much more."""
    if (lack := psutil.Process().memory_info().rss + tuning.MARGIN_BYTES + needed - budget.memory) > 0:
        raise Costly(seconds, budget.memory + lack)


def in_parallel(
    work: Callable[[_Job], _Result], jobs: Sequence[_Job], seconds: float, budget: Budget
) -> list[_Result]:
    """The results of independent jobs, in their order. Together they take about `seconds` on one core."""
    threads = min(len(jobs), budget.cores()) if seconds >= tuning.THREAD_SECONDS else 1
    if threads < 2:
        return [work(job) for job in jobs]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(work, jobs))


def pieces(length: int, most: int) -> list[slice]:
    """0..length-1 in runs of at most `most`."""
    return [slice(first, min(first + most, length)) for first in range(0, length, most)]
