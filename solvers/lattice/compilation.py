"""Kernels: functions that Numba compiles for their annotated types, when their module is imported.

A kernel's arguments are numbers, the arrays below, and named tuples of these.

Kernels say `np.uint64(…)` often, for two reasons. An unsigned index spares Numba's test for a negative one.
And Numba may take a mix of signed and unsigned words for a float, which `homcheck.kernels` refuses.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numpy.typing import NDArray

from homcheck.kernels import Kernels

Bytes = Annotated[NDArray[Any], numba.uint8[::1]]
Places = Annotated[NDArray[Any], numba.uint32[::1]]
Integers = Annotated[NDArray[Any], numba.int64[::1]]
Reals = Annotated[NDArray[Any], numba.float64[::1]]
Words = Annotated[NDArray[Any], numba.uint64[::1]]
PlaceRows = Annotated[NDArray[Any], numba.uint32[:, ::1]]
WordRows = Annotated[NDArray[Any], numba.uint64[:, ::1]]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_numba: Any = numba  # its annotations are partial
_NUMBERS = {int: numba.int64, float: numba.float64, bool: numba.boolean}
_KERNELS = Kernels(Path(__file__).parent)


def kernel(function: _Function) -> _Function:
    """Compile a function that works on integers alone."""
    return _compiled(function, exact=True)


def estimating_kernel(function: _Function) -> _Function:
    """Compile a function that may use floats, because nothing from it enters a count."""
    return _compiled(function, exact=False)


def _compiled(function: _Function, exact: bool) -> _Function:
    hints = get_type_hints(function, include_extras=True)
    signature = tuple(_numba_type(hint) for argument, hint in hints.items() if argument != "return")
    dispatcher = _KERNELS.kernel(function, exact)
    dispatcher.targetctx.refresh()  # stored code may call helpers that Numba registers here
    dispatcher.compile(signature)
    dispatcher.disable_compile()
    return cast(_Function, dispatcher)


def _numba_type(hint: Any) -> Any:
    if get_origin(hint) is Annotated:
        return get_args(hint)[1]
    if hint in _NUMBERS:
        return _NUMBERS[hint]
    fields = [_numba_type(field) for field in get_type_hints(hint, include_extras=True).values()]
    return _numba.types.BaseTuple.from_types(fields, hint)


# The first call of any kernel with an array makes Numba import more; that belongs to the import.
_numba.typeof(np.zeros(1))
