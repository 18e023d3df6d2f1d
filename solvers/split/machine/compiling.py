"""Kernels: functions that Numba compiles for the types of their arguments, when they are first needed."""

import gc
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from homcheck.kernels import Kernels, dispatcher

_Function = TypeVar("_Function", bound=Callable[..., Any])
_numba: Any = numba  # its annotations are partial
_KERNELS = Kernels(Path(__file__).parents[1])
gc.freeze()  # Numba has made so many lasting objects that a full collection would outlast a small count


def kernel(function: _Function) -> _Function:
    """A function on integers alone that Python calls, from any thread."""
    return cast(_Function, _KERNELS.kernel(function, exact=True))


def estimating_kernel(function: _Function) -> _Function:
    """A kernel that may use floats, because nothing from it enters a count."""
    return cast(_Function, _KERNELS.kernel(function, exact=False))


def subroutine(function: _Function) -> _Function:
    """A function that only kernels call. It is compiled once, and not again for each constant argument."""
    made = dispatcher(function, forceinline=True, no_cpython_wrapper=True)
    template = made.get_call_template
    made.get_call_template = lambda given, named: template(tuple(map(_numba.types.unliteral, given)), named)
    return cast(_Function, made)


def prepare(function: Any, *examples: object) -> None:
    """Compile or load a kernel for arguments like these, and have its dispatcher meet their types."""
    function.compile(tuple(_numba.typeof(example) for example in examples))
