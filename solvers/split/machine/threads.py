"""Kernels release the interpreter's lock, so threads can run them side by side."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

_Share = TypeVar("_Share")
_Result = TypeVar("_Result")

_POOL = ThreadPoolExecutor(max_workers=256)  # a thread is started only when all others are busy


def together(work: Callable[[_Share], _Result], shares: Sequence[_Share]) -> list[_Result]:
    """`work` on each of one or more shares, at the same time."""
    others = [_POOL.submit(work, share) for share in shares[1:]]
    return [work(shares[0]), *(other.result() for other in others)]
