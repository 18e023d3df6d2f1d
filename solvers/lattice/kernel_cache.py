"""The machine code of the kernels, kept on disk.

Numba's public cache would not do: it watches the time of one source file, although a kernel holds code and
constants from others, and it runs whatever it reads. Here an entry is named by the content of the family's
whole source and by the versions of all that compiled it, and it begins with a checksum.

Storing and loading need private methods of Numba. Since an entry is read only by the version that wrote it,
a change in those can make them fail, but cannot bring in other code. After any failure the kernel is
compiled again.
"""

import hashlib
import os
import pickle
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

import llvmlite
import numba
import numpy as np
from numba.core import caching, compiler, serialize

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_VERSIONS = sys.version, numba.__version__, llvmlite.__version__, np.__version__


def source_digest(folder: Path = Path(__file__).parent) -> str:
    """A name for the content of the source files in a folder and below it, wherever the folder is."""
    sources = [(path.relative_to(folder).parts, path.read_bytes()) for path in sorted(folder.rglob("*.py"))]
    return hashlib.sha256(repr(sources).encode()).hexdigest() if sources else ""


_SOURCE = source_digest()


class KernelCache(caching.NullCache):
    """The entry of one kernel, by its full name. Numba calls `load_overload` before it compiles."""

    def __init__(self, name: str) -> None:
        self._name = name

    def _path(self, codegen: Any) -> Path:
        home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        folder = Path(os.environ.get("NUMBA_CACHE_DIR") or Path(home, "homcheck"))
        if not _SOURCE or not folder.is_absolute():
            raise FileNotFoundError("there is no source to name an entry by, or no fixed place for it")
        processor = codegen.magic_tuple()
        key = _SOURCE, self._name, _VERSIONS, processor
        return folder / "lattice" / hashlib.sha256(repr(key).encode()).hexdigest()[:32]

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):
            target_context.refresh()
            entry = self._path(target_context.codegen()).read_bytes()
            checksum, content = entry[:_CHECKSUM_BYTES], entry[_CHECKSUM_BYTES:]
            if hashlib.sha256(content).digest() == checksum:
                return cast(Any, compiler.CompileResult)._rebuild(target_context, *pickle.loads(content))
        return None

    def store(self, result: Any) -> None:
        """Keep what Numba has compiled, if it is valid in another process with this source."""
        with suppress(Exception):
            # Kernels are imported late, so an upgrade may have replaced their files since the digest.
            if result.library.has_dynamic_globals or source_digest() != _SOURCE:
                return
            path, content = self._path(result.codegen), cast(Any, serialize).dumps(result._reduce())
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
                Path(scratch, "kernel").write_bytes(hashlib.sha256(content).digest() + content)
                Path(scratch, "kernel").replace(path)
