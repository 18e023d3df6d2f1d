"""Compilation of the kernels, and their cache on disk. Importing this module imports Numba.

Numba's own cache watches one source file, and trusts what it reads. Here a kernel's file is named by the
content of the whole family's source, and begins with a checksum. Whatever cannot be loaded is compiled again.
"""

import contextlib
import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numba.core import caching, compiler, serialize
from numpy.typing import NDArray

Bytes = Annotated[NDArray[Any], numba.uint8[::1]]
Places = Annotated[NDArray[Any], numba.uint32[::1]]
Integers = Annotated[NDArray[Any], numba.int64[::1]]
Reals = Annotated[NDArray[Any], numba.float64[::1]]
Words = Annotated[NDArray[Any], numba.uint64[::1]]
PlaceRows = Annotated[NDArray[Any], numba.uint32[:, ::1]]
WordRows = Annotated[NDArray[Any], numba.uint64[:, ::1]]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_numba: Any = numba


def source_digest(folder: Path) -> str:
    """A name for the content of the source files in a folder and below it, wherever the folder is."""
    sources = [(path.relative_to(folder).parts, path.read_bytes()) for path in sorted(folder.rglob("*.py"))]
    return hashlib.sha256(repr(sources).encode()).hexdigest() if sources else ""


_SOURCE = source_digest(Path(__file__).parent)


class _Cache(caching.NullCache):
    def __init__(self, name: str) -> None:
        self._name = name

    def _path(self, codegen: Any) -> Path:
        home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        folder = Path(os.environ.get("NUMBA_CACHE_DIR") or Path(home, "homcheck"))
        if not _SOURCE or not folder.is_absolute():
            raise FileNotFoundError
        key = _SOURCE, self._name, sys.version, _numba.__version__, np.__version__, codegen.magic_tuple()
        return folder / "lattice" / hashlib.sha256(repr(key).encode()).hexdigest()[:32]

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with contextlib.suppress(Exception):
            target_context.refresh()
            content = self._path(target_context.codegen()).read_bytes()
            if hashlib.sha256(content[32:]).digest() == content[:32]:
                return cast(Any, compiler.CompileResult)._rebuild(target_context, *pickle.loads(content[32:]))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        with contextlib.suppress(Exception):
            path, content = self._path(cres.codegen), cast(Any, serialize).dumps(cres._reduce())
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
                Path(scratch, "kernel").write_bytes(hashlib.sha256(content).digest() + content)
                Path(scratch, "kernel").replace(path)


def _numba_type(hint: Any) -> Any:
    if get_origin(hint) is Annotated:
        return get_args(hint)[1]
    if hint in (int, float, bool):
        return {int: numba.int64, float: numba.float64, bool: numba.boolean}[hint]
    fields = [_numba_type(field) for field in get_type_hints(hint, include_extras=True).values()]
    return _numba.types.BaseTuple.from_types(fields, hint)


def kernel(function: _Function) -> _Function:
    """Compile for the annotated types, at import. A kernel allocates nothing, and frees the interpreter."""
    hints = get_type_hints(function, include_extras=True)
    compiled = _numba.njit(function, nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=False)
    compiled._cache = _Cache(f"{function.__module__}.{function.__qualname__}")
    compiled.compile(tuple(_numba_type(hint) for name, hint in hints.items() if name != "return"))
    compiled.disable_compile()
    return cast(_Function, compiled)


# The first call of any kernel with an array makes Numba import more; that belongs to the import.
_numba.typeof(np.zeros(1))
