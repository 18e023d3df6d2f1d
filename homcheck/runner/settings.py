"""How cases are run. A flag wins over a case's own setting, and that over a project's default."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TypeVar

from homcheck.adapters.registry import BUILT_IN, Engine, find_engine
from homcheck.casefiles.case import Case
from homcheck.casefiles.choices import Choices
from homcheck.model import InputError
from homcheck.model.errors import quote

_T = TypeVar("_T")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _first(*values: _T | None, last: _T) -> _T:
    return next((value for value in values if value is not None), last)


@dataclass(frozen=True)
class Settings:
    flags: Choices = field(default_factory=Choices)
    defaults: Choices = field(default_factory=Choices)
    added: tuple[Engine, ...] = ()
    """Outside engines, from flags, projects and packages alike."""
    require: tuple[str, ...] = ()
    memory: int = 4 << 30
    jobs: int = field(default_factory=_cores)
    quick: bool = False
    """Stop each case at its quorum."""
    patient: bool = False
    """Give the whole timeout to each plain count that a question is reduced to."""
    parts: int = 1
    resume: str | None = None
    scheduler: str | None = None
    definition: Callable[..., object] | None = None
    """The user's own statement of the constraints, which each written case is compared with."""
    standing: frozenset[str] = frozenset()
    """The added engines that come from a project or a package, and not from this call."""
    forced: tuple[Engine, ...] = ()
    """Those of our engines that are held to one method. They run on every case, and must count one."""
    variants: tuple[Engine, ...] = ()
    """Single methods, each of which runs beside its engine."""

    def __post_init__(self) -> None:
        names = [engine.name for engine in self.known]
        for engine in self.added:
            if names.count(engine.name) > 1:
                raise InputError(
                    f"there are two engines named {quote(engine.name)}", "Give yours another name."
                )
        for name in self.defaults.engines or ():
            find_engine(name, self.known)
        for name in *(self.flags.engines or ()), *self.require:
            if (fix := find_engine(name, self.known).missing) and not self.scheduler:
                raise InputError(f"the engine {name} is not installed", f"Run: {fix}")

    @property
    def known(self) -> tuple[Engine, ...]:
        forced = {engine.name: engine for engine in self.forced}
        return *(forced.get(engine.name, engine) for engine in BUILT_IN), *self.variants, *self.added

    @property
    def required(self) -> tuple[str, ...]:
        return tuple(find_engine(name, self.known).name for name in self.require)

    @property
    def gated(self) -> list[Engine]:
        """The added engines that run on every case, and must count one at least."""
        return [engine for engine in self.added if engine.default]

    def among(self, names: Iterable[str], quorum: int = 2) -> "Settings":
        """The same limits, for all of these engines and no others."""
        chosen = tuple(find_engine(name, self.known).name for name in names)
        added, forced, variants = (
            tuple(engine for engine in engines if engine.name in chosen)
            for engines in (self.added, self.forced, self.variants)
        )
        flags = replace(self.flags, engines=chosen, quorum=quorum)
        defaults = replace(self.defaults, engines=None)
        return replace(
            self,
            flags=flags,
            defaults=defaults,
            added=added,
            forced=forced,
            variants=variants,
            require=(),
            quick=False,
        )

    def for_answer(self, engine: str | None = None) -> "Settings":
        """For a caller who wants one answer: stop at the quorum, or take this one engine's word.

        Engines that the same call adds, requires or holds to a method are checked either way.
        """
        if engine is None:
            return replace(self, quick=True)
        asked = (find_engine(engine, self.known).name, *self.required)
        own = [other.name for other in (*self.gated, *self.forced) if other.name not in self.standing]
        return replace(self.among([*asked, *own], quorum=1), require=asked)

    def engines(self, case: Case) -> list[Engine]:
        known = self.known
        usual = tuple(
            engine.name for engine in known if engine.default and not (engine.missing or engine.forced)
        )
        names = _first(self.flags.engines, case.choices.engines, self.defaults.engines, last=usual)
        chosen = {find_engine(name, known).name for name in (*names, *self.require)}
        chosen.update(engine.name for engine in (*self.gated, *self.forced))
        chosen.update([variant.name for variant in self.variants if variant.unforced.name in chosen])
        return [engine for engine in known if engine.name in chosen and engine.name not in case.excused]

    def names_engines(self, case: Case) -> bool:
        return any(choices.engines is not None for choices in (self.flags, case.choices, self.defaults))

    def states_quorum(self, case: Case) -> bool:
        return any(choices.quorum is not None for choices in (self.flags, case.choices, self.defaults))

    def quorum(self, case: Case) -> int:
        return _first(self.flags.quorum, case.choices.quorum, self.defaults.quorum, last=2)

    def timeout(self, case: Case) -> float:
        return _first(self.flags.timeout, case.choices.timeout, self.defaults.timeout, last=60.0)
