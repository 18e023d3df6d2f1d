"""Which code an engine runs, so that a stored result is reused only for the very same."""

import hashlib
import importlib.metadata
import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from homcheck.adapters.registry import Engine

# No answer passes through these.
_ASIDE = {"api", "cases", "cli", "debugging", "drawing", "posetfiles", "pytest_plugin", "reports"}


def _sources() -> dict[tuple[str, ...], Path]:
    """Our files by their places in the package, which are the same in a checkout and in an installation."""
    files: dict[tuple[str, ...], Path] = {}
    for inner in (), ("recursion",), ("solvers",):
        if (spec := find_spec(".".join(["homcheck", *inner]))) and spec.origin:
            folder = Path(spec.origin).parent
            files |= {(*inner, *file.relative_to(folder).parts): file for file in folder.rglob("*.py")}
    return {place: file for place, file in sorted(files.items()) if place[0] != "cases"}


def _digest(files: dict[tuple[str, ...], Path]) -> str:
    contents = [(place, hashlib.sha256(file.read_bytes()).hexdigest()) for place, file in files.items()]
    return hashlib.sha256(repr(contents).encode()).hexdigest()


@cache
def own_code() -> str:
    """A digest of all of homcheck's source."""
    return _digest(_sources())


def _family_of(place: tuple[str, ...]) -> str | None:
    if place[0] == "solvers" and len(place) > 2:
        return place[1]
    return "recursion" if place[0] == "recursion" else None


def identity(engine: Engine, base: Path) -> list[str] | None:
    """What stands for the engine's code, or None if that is not known. Folders are relative to `base`.

    Nobody can see all that an outside program consists of, so there it is the version that the user states.
    """
    if engine.outside and not engine.version:
        return None
    try:
        library = importlib.metadata.version(engine.distribution) if engine.distribution else ""
    except importlib.metadata.PackageNotFoundError:  # it is installed on a cluster only
        return None
    ours = {
        place: file
        for place, file in _sources().items()
        if place[0] not in _ASIDE and _family_of(place) in (None, engine.family)
    }
    folder = os.path.relpath(engine.folder, base) if engine.folder else ""
    name = f"{engine.unforced.name}={engine.forced}" if engine.forced else engine.name
    return [_digest(ours), library, name, engine.version, folder, engine.function, *engine.command]
