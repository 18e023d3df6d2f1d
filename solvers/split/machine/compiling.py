"""Kernels: functions that Numba compiles when they are first needed, and the cache of their machine code.

Machine code holds what it inlines from other files, so the cache is keyed by the text of the whole family.
Each entry is one file that starts with its own checksum and is renamed into place. An entry that is
missing, damaged or unwritable only means compiling again.
"""

import gc
import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
from numba.core import caching, compiler, serialize

_Function = TypeVar("_Function", bound=Callable[..., Any])
_numba: Any = numba  # its annotations are partial
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_CHECKSUM = hashlib.sha256().digest_size


def fingerprint(folder: Path = Path(__file__).parents[1]) -> str:
    """A digest of all source files under the family's folder: of their paths within it, and of their text."""
    files = sorted((path.relative_to(folder).parts, path.read_bytes()) for path in folder.rglob("*.py"))
    return hashlib.sha256(repr(files).encode()).hexdigest()[:24] if files else ""


_SOURCE = fingerprint()
gc.freeze()  # Numba has made so many lasting objects that a full collection would outlast a small count


class _Cache(caching.NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self.name = f"{function.__module__}.{function.__qualname__}"

    def path(self, signature: Any, codegen: Any) -> Path:
        home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        folder = _numba.config.CACHE_DIR or os.path.join(home, "homcheck")
        versions = sys.version, numba.__version__, llvmlite.__version__, _numba.config.BOUNDSCHECK
        key = repr((self.name, str(signature), codegen.magic_tuple(), versions))
        return Path(folder, f"split-{_SOURCE}", hashlib.sha256(key.encode()).hexdigest()[:24])

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):  # whatever is wrong with an entry, compiling mends it
            entry = self.path(sig, target_context.codegen()).read_bytes()
            if hashlib.sha256(entry[_CHECKSUM:]).digest() == entry[:_CHECKSUM]:
                return cast(Any, compiler.CompileResult)._rebuild(
                    target_context, *pickle.loads(entry[_CHECKSUM:])
                )
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals or not _SOURCE or fingerprint() != _SOURCE:
            return  # the code holds addresses of this process, or the source changed under it
        entry = cast(Any, serialize).dumps(cres._reduce())
        path = self.path(sig, cres.codegen)
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
                file.write(hashlib.sha256(entry).digest() + entry)
            os.replace(file.name, path)


def kernel(function: _Function) -> _Function:
    """A function that Python calls, from any thread. It has no reference counts, so it cannot allocate."""
    dispatcher = _numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = _Cache(function)
    return cast(_Function, dispatcher)


def subroutine(function: _Function) -> _Function:
    """A function that only kernels call. It is compiled once, and not again for each constant argument."""
    dispatcher = _numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda given, named: template(
        tuple(map(_numba.types.unliteral, given)), named
    )
    return cast(_Function, dispatcher)


def prepare(function: Any, *examples: object) -> None:
    """Compile or load a kernel for arguments like these, and have its dispatcher meet their types."""
    function.compile(tuple(_numba.typeof(example) for example in examples))
