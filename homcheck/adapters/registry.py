"""The engines by name. Nothing here imports one."""

import importlib.util
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from homcheck.model import InputError
from homcheck.model.errors import quote, suggest

CNF_FAMILY = "sat"
"""It holds every engine that relies on our encoding, outside counters included."""


@dataclass(frozen=True)
class Engine:
    name: str
    family: str
    method: str
    function: str = ""
    """`module:callable`, for all but commands."""
    command: tuple[str, ...] = ()
    reads: str = ""
    """The format of a command's input: `cnf`, `json` or `json2`."""
    folder: str | None = None
    """Where an outside command starts, and where an outside function's module is looked for first."""
    outside: bool = False
    version: str = ""
    """What the user calls this state of an outside engine's code. Its results are stored under it."""
    default: bool = True
    library: str = ""
    distribution: str = ""
    """The module that the engine needs, and the name that pip knows it by."""
    maps: int = 0
    """For an enumerator: how many maps of a small poset it visits in a few seconds."""
    methods: tuple[str, ...] = ()
    """The names in its table of methods, if it has one. Each can be forced."""
    forced: str = ""
    """The one of those that it may use."""
    only_method: str = ""
    """The name of its method, if it has no others to choose from."""

    @property
    def unforced(self) -> "Engine":
        """The engine whose code this one runs."""
        return replace(self, name=self.name.partition("=")[0], forced="") if self.forced else self

    @property
    def uses_cnf(self) -> bool:
        """A CNF spells out every value and formula, and its counters cannot foresee what it will cost."""
        return self.family == CNF_FAMILY

    @property
    def installation(self) -> str:
        return f"pip install {self.distribution}"

    @property
    def missing(self) -> str:
        """How to get the engine's library, if it is not installed."""
        return "" if _installed(self.library) else self.installation


@cache
def _installed(library: str) -> bool:
    return not library or importlib.util.find_spec(library) is not None


def _ours(name: str, module: str, method: str, needs: str = ":", **more: Any) -> Engine:
    family = module.removeprefix("solvers.").partition(".")[0]
    library, _, distribution = needs.partition(":")
    function = f"homcheck.{module}:count"
    return Engine(name, family, method, function, library=library, distribution=distribution, **more)


def _enumerator(name: str, module: str, method: str, needs: str, maps: int, default: bool = True) -> Engine:
    return _ours(name, module, method, needs, default=default, maps=maps, only_method="enumeration")


def _model_counter(name: str, title: str, needs: str, method: str, default: bool = False) -> Engine:
    return _ours(name, f"solvers.sat.{name}", f"#SAT by {title}", needs, default=default, only_method=method)


_LATTICE = "forest", "multichains", "transfer", "cube", "mirrored-cube", "branches", "paths", "shuffles"
# Likeliest to finish first: a run that stops at quorum tries them in this order.
BUILT_IN = (
    _ours(
        "lattice",
        "solvers.lattice.engine",
        "zeta transforms on down-set lattices",
        "numba:numba",
        methods=_LATTICE,
    ),
    _ours("split", "solvers.split.engine", "components and memoisation", "numba:numba"),
    _ours("recursion", "recursion.engine", "a Campo's Theorem 2", methods=("theorem", "arrays", "peeling")),
    _model_counter("ganak", "Ganak", "pyganak:pyganak", "component-caching", default=True),
    _model_counter("d4", "d4", "py_d4:d4solver", "component-caching"),
    _model_counter("tididi", "TiDiDi", "tididi_cnf:tididi-cnf", "compilation"),
    _enumerator(
        "cp", "solvers.cp.original", "enumeration by OR-Tools' CP solver", "ortools:ortools", 3_000_000
    ),
    _enumerator("sat", "solvers.sat.enumeration", "model enumeration by PySAT", "pysat:python-sat", 400_000),
    _enumerator(
        "cpsat", "solvers.cp.cpsat", "enumeration by CP-SAT", "ortools:ortools", 300_000, default=False
    ),
)


@cache
def installed_engines() -> tuple[Engine, ...]:
    """Ours, then those that packages offer through the entry point group `homcheck.engines`."""
    from importlib.metadata import entry_points

    engines = {engine.name: engine for engine in BUILT_IN}
    for entry in sorted(entry_points(group="homcheck.engines"), key=lambda entry: entry.name):
        package = entry.dist.name if entry.dist else entry.module
        if entry.name in engines:
            raise InputError(
                f"the package {package} offers an engine {quote(entry.name)}, and that name is taken",
                "Rename its entry point, or uninstall it.",
            )
        # The engines of one package may share code, so they are one witness.
        siblings = (engine.family for engine in engines.values() if engine.method == f"from {package}")
        function = f"{entry.module}:{entry.attr}"
        engines[entry.name] = Engine(
            entry.name, next(siblings, entry.name), f"from {package}", function, outside=True
        )
    return tuple(engines.values())


def find_engine(name: str, known: Iterable[Engine]) -> Engine:
    by_name = {engine.name: engine for engine in known}
    if engine := by_name.get(name) or by_name.get(name.lower()):
        return engine
    raise InputError(f"unknown engine {quote(name)}", suggest(name, by_name))
