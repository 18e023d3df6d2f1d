"""Which code an engine runs, so that a stored result is reused only for the very same."""

import ast
import hashlib
import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path

from homcheck.adapters.outside import program_path
from homcheck.adapters.registry import Engine

# Python that uses one of these may run code that its imports do not show.
_INDIRECT = re.compile(
    r"subprocess|importlib|runpy|ctypes|cffi|pkgutil|site|pty|__import__|eval|exec(file|[lv]p?e?)?|system|popen"
    r"|(posix_)?spawn\w*|create_subprocess_\w+|sys\.path"
)
_PYTHON = re.compile(r"(python|pypy)[\d.]*")
# Programs that find the code they run by rules of their own.
_RUNTIMES = re.compile(
    r"(java|node|deno|bun|npm|npx|ruby|perl|php|lua|luajit|julia|Rscript|dotnet|mono|go|cargo|make|uv|uvx"
    r"|pipx|poetry|pixi|conda|docker|podman|apptainer|ssh|env|sage|gap|gp|magma|M2|stack|cabal|lake|racket"
    r"|\w*sh|\w*awk)[\d.]*"
)


class _Unknown(Exception):
    """Not all of the engine's code can be found."""


def _digest(files: Iterable[Path], *facts: str) -> str:
    digest = hashlib.sha256(repr(facts).encode())
    for file in files:
        with file.open("rb") as stream:
            digest.update(file.name.encode() + hashlib.file_digest(stream, "sha256").digest())
    return digest.hexdigest()


def _sources(*packages: str) -> list[Path]:
    specs = (find_spec(package) for package in packages)
    folders = (Path(spec.origin).parent for spec in specs if spec and spec.origin)
    return sorted({file for folder in folders for file in folder.rglob("*.py")}, key=_name_in_package)


def _name_in_package(file: Path) -> tuple[str, str]:
    return file.parent.name, file.name


@cache
def own_code() -> str:
    """A digest of all of homcheck's source, the same wherever it is installed."""
    return _digest(_sources("homcheck", "homcheck.recursion", "homcheck.solvers", "homcheck.cases"))


class Identity:
    """An engine's code as it is now. `digest` is None where that cannot be known."""

    def __init__(self, engine: Engine) -> None:
        self.digest: str | None = None
        self._watched: list[Path] = []
        try:
            packages = ["homcheck.model", "homcheck.adapters"]
            if not engine.outside:
                packages.append(engine.function.partition(":")[0].rpartition(".")[0])
            elif engine.family == "sat":
                packages.append("homcheck.solvers.sat")
            theirs = _command_files(engine) if engine.command else _function_files(engine)
            library = importlib.metadata.version(engine.distribution) if engine.distribution else ""
            self._watched = theirs if engine.command else []
            self._stamps = self._stamp()
            self.digest = _digest([*_sources(*packages), *theirs], engine.function, *engine.command, library)
        except (_Unknown, OSError, SyntaxError, ValueError, ImportError, subprocess.CalledProcessError):
            pass

    def _stamp(self) -> list[tuple[int, int]]:
        return [(status.st_mtime_ns, status.st_size) for status in map(os.stat, self._watched)]

    @property
    def holds(self) -> bool:
        """Whether the digest is still that of the code: a command is read anew for every case."""
        try:
            return self.digest is not None and self._stamp() == self._stamps
        except OSError:
            return False


def _function_files(engine: Engine) -> list[Path]:
    if not engine.outside:
        return []
    return _python_files([], [engine.function.partition(":")[0]], [engine.folder or "", *sys.path])


def _command_files(engine: Engine) -> list[Path]:
    program, *words = engine.command
    if not (found := program_path(engine)):
        raise _Unknown
    folder, path = Path(engine.folder or ""), Path(found)
    with path.open("rb") as stream:
        first_line = stream.readline(200).decode(errors="replace")
    if _PYTHON.fullmatch(os.path.basename(program)):
        script, words = (folder / words[0]).resolve(), words[1:]
    elif first_line.startswith("#!") and _PYTHON.search(first_line):
        script = path.resolve()
    else:
        script = None
    values = [word.rpartition("=")[2] for word in words]
    named = [folder / value for value in values if value and os.path.exists(folder / value)]
    if script:
        search = [str(script.parent), *filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))]
        return [path, *_python_files([script], [], search), *named]
    launches = named or any(" " in word or shutil.which(word) for word in words)
    if launches or not first_line.startswith("\x7fELF") or _RUNTIMES.fullmatch(os.path.basename(program)):
        raise _Unknown
    linked = subprocess.run(["ldd", found], capture_output=True, text=True, check=False).stdout
    return [path, *map(Path, re.findall(r"=> (.+) \(0x", linked))]


def _python_files(scripts: Sequence[Path], modules: Sequence[str], search: Sequence[str]) -> list[Path]:
    """The scripts, and every package that they or the modules import, however indirectly."""
    files, unread = set(scripts), list(scripts)
    wanted = {module.partition(".")[0] for module in modules}
    seen: set[str] = set()
    while unread or wanted - seen:
        if unread:
            wanted |= _imports(unread.pop())
            continue
        seen.add(name := min(wanted - seen))
        spec = PathFinder.find_spec(name, list(search))
        origin = Path(spec.origin) if spec and spec.origin else None
        if name == "homcheck":
            files.update(_sources("homcheck", "homcheck.recursion", "homcheck.solvers"))
        elif name in sys.stdlib_module_names and (not origin or origin.is_relative_to(sys.base_prefix)):
            continue
        elif not spec:
            raise _Unknown
        else:
            folders = spec.submodule_search_locations or ()
            found = {
                file
                for folder in folders
                for file in Path(folder).rglob("*")
                if file.suffix in (".py", ".so")
            }
            found |= {origin} if origin else set()
            files |= found
            # An installed library is taken whole; only the user's own code is followed further.
            if (
                not origin
                or "site-packages" not in origin.parts
                or any(m.partition(".")[0] == name for m in modules)
            ):
                unread += [file for file in found if file.suffix == ".py"]
    return sorted(files)


def _imports(file: Path) -> set[str]:
    imported, used = set(), set()
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported |= {node.module.partition(".")[0]} if node.module and not node.level else set()
            used |= {name for alias in node.names for name in (alias.name, f"{node.module}.{alias.name}")}
        elif isinstance(node, ast.Name):
            used.add(node.id)
        elif isinstance(node, ast.Attribute):
            used |= {node.attr, ast.unparse(node)}
    if any(_INDIRECT.fullmatch(name) for name in imported | used):
        raise _Unknown
    return imported
