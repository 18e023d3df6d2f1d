"""Compiling kernels with Numba, and keeping their machine code on disk. Nothing here counts.

A kernel allocates nothing and frees the interpreter, so that threads can run it side by side. Numba may take
a mix of signed and unsigned words for a float, which would round a count. An exact kernel in which that has
happened is neither run nor stored.

Numba's public cache would not do: it watches the time of one source file, although a kernel holds code and
constants from others, and it runs whatever it reads. Here an entry is named by the content of this file and
of the family's whole source, and by the versions of all that compiled it. It begins with a checksum.

Storing and loading need private methods of Numba. Since an entry is read only by the version that wrote it,
a change in those can make them fail, but cannot bring in other code. After any failure the kernel is
compiled again.
"""

import hashlib
import os
import pickle
import re
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

import llvmlite
import numba
import numpy as np
from numba.core import caching, compiler, serialize

from homcheck.model import Unsupported

_numba: Any = numba  # its annotations are partial
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_VERSIONS = sys.version, numba.__version__, llvmlite.__version__, np.__version__
_INTEGER_TO_FLOAT = re.compile(r"= [su]itofp ")  # the instructions of LLVM


def dispatcher(function: Callable[..., Any], **options: object) -> Any:
    """What Numba makes of a function. It compiles when it is called, and stores nothing."""
    if _numba.config.DISABLE_JIT:
        raise Unsupported("a problem of this size needs compiled kernels. Unset NUMBA_DISABLE_JIT")
    # The private option `_nrt` turns off reference counts. Numba refuses an option that it lacks.
    return _numba.njit(function, error_model="numpy", no_cfunc_wrapper=True, _nrt=False, **options)


class Kernels:
    """Those of the family whose source is in one folder. They may use no code from outside that folder."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.digest = folder, source_digest(folder)

    def kernel(self, function: Callable[..., Any], exact: bool) -> Any:
        """A dispatcher with a cache. Only a kernel from which nothing enters a count may be not `exact`."""
        made = dispatcher(function, nogil=True, pipeline_class=_Exact if exact else compiler.Compiler)
        made._cache = _Cache(self, f"{function.__module__}.{function.__qualname__}", exact)
        return made


def source_digest(folder: Path) -> str:
    """A name for the content of this file and of all under the folder, wherever they are."""
    sources = [(path.relative_to(folder).parts, path.read_bytes()) for path in sorted(folder.rglob("*.py"))]
    return _name(sources, Path(__file__).read_bytes()) if sources else ""


def _name(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


class _Exact(compiler.Compiler):
    """It searches the finished code, with all that is inlined into it."""

    def compile_extra(self, func: Callable[..., Any]) -> Any:
        result = cast(Any, super()).compile_extra(func)
        if _INTEGER_TO_FLOAT.search(result.library.get_llvm_str()):
            name = f"{func.__module__}.{func.__qualname__}"
            raise TypeError(f"Numba {numba.__version__} turns an integer into a float in {name}")
        return result


class _Cache(caching.NullCache):
    """The entries of one kernel. Numba asks for one before it compiles, and offers one afterwards."""

    def __init__(self, family: Kernels, name: str, exact: bool) -> None:
        self._family, self._kernel = family, (name, exact)

    def _path(self, signature: Any, codegen: Any) -> Path:
        home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        folder, family = Path(os.environ.get("NUMBA_CACHE_DIR") or Path(home, "homcheck")), self._family
        if not family.digest or not folder.is_absolute():
            raise FileNotFoundError("there is no source to name an entry by, or no fixed place for it")
        machine = codegen.magic_tuple(), _numba.config.BOUNDSCHECK
        entry = _name(self._kernel, str(signature), _VERSIONS, machine)
        return folder / f"{family.folder.name}-{family.digest}" / entry

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):
            entry = self._path(sig, target_context.codegen()).read_bytes()
            checksum, content = entry[:_CHECKSUM_BYTES], entry[_CHECKSUM_BYTES:]
            if hashlib.sha256(content).digest() == checksum:
                return cast(Any, compiler.CompileResult)._rebuild(target_context, *pickle.loads(content))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        """Keep what Numba has compiled, if it is valid in another process with this source."""
        with suppress(Exception):
            # Kernels are imported late, so an upgrade may have replaced their files since the digest.
            if cres.library.has_dynamic_globals or source_digest(self._family.folder) != self._family.digest:
                return
            path, content = self._path(sig, cres.codegen), cast(Any, serialize).dumps(cres._reduce())
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
                Path(scratch, "kernel").write_bytes(hashlib.sha256(content).digest() + content)
                Path(scratch, "kernel").replace(path)
