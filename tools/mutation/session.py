"""One run: the tests are collected and traced once, and the mutants meet them in forks of that process."""

import importlib
import re
import signal
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pytest

from mutation.child import Child, forked, function_caches
from mutation.memory import Memory, file_of
from mutation.mutants import Line, Mutant, Source
from mutation.planting import LiveFunctions, import_afresh, swapped
from mutation.schedule import Schedule
from mutation.scope import ROOT

_SLOWEST_TEST = 3.0  # CPU seconds, while traced
_BATCH = 100  # mutants that one child tries in turn
_SAVE_EVERY = 30  # seconds


@dataclass(frozen=True)
class Options:
    budget: float
    recheck: bool
    memory_file: Path
    pytest_flags: list[str]


class Session:
    """A pytest plugin that takes over once the tests are collected. Its results go into `memory`."""

    schedule: Schedule

    def __init__(
        self, sources: list[Source], mutants: list[Mutant], memory: Memory, options: Options
    ) -> None:
        self._sources = {source.path: source for source in sources}
        self._mutants, self._memory, self._options = mutants, memory, options
        self._live = LiveFunctions(self._sources)
        self._passes_unchanged: dict[tuple[str, bool], bool] = {}
        self._saved = time.monotonic()

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            raise session.Failed("The tests cannot be collected.")
        self._config, self._items = session.config, {item.nodeid: item for item in session.items}
        self._warm()
        self._trace()
        self._warm()  # with the imports that tracing has found
        self._save()
        self.schedule = Schedule(self._memory, self._items, self._options.budget)
        for mutant in self._mutants:
            if killer := self._memory.killer.get(mutant.name):
                self.schedule.credit(mutant, killer)
                if self._options.recheck:
                    self.schedule.reopen(mutant)
        self._try_all([mutant for mutant in self._mutants if mutant.name not in self._memory.killer])
        self._save()
        return True

    def _save(self) -> None:
        self._memory.save(self._options.memory_file)
        self._saved = time.monotonic()

    def _progress(self, left: int) -> None:
        if time.monotonic() > self._saved + _SAVE_EVERY:
            print(f"{left} mutants are left", file=sys.stderr)
            self._save()

    # Getting to know the tests.

    def _warm(self) -> None:
        """Imports what the tests import lazily, so that no fork has to."""
        for source in self._sources.values():
            module = importlib.import_module(source.module)
            if module.__file__ != source.path:
                pytest.exit(f"The tests import {module.__file__}. Install this copy with `pip install -e`.")
        for name in sorted(self._memory.imports):
            with suppress(ImportError):
                importlib.import_module(name)
        self._live.gather()

    def _trace(self) -> None:
        """Finds the lines that each test runs. One that fails, is slow or starts a process is not used."""
        memory = self._memory
        waiting = memory.forget_changed(self._items)
        shared: dict[Line, Line] = {}  # one object for each line keeps the memory small
        while waiting:
            records = forked(self._run_here, dict.fromkeys(waiting, _SLOWEST_TEST), self._sources)
            for test, cost, lines, imports in records:
                memory.costs[test] = cost
                memory.reach[test] = {shared.setdefault(line, line) for line in lines}
                memory.imports.update(name for name in imports if re.match(r"(homcheck|rich|yaml)\b", name))
            waiting = waiting[len(records) + 1 :]  # past the test that ended the child
        print(f"{len(memory.costs)} of {len(self._items)} tests are usable", file=sys.stderr)

    def _run_here(self, child: Child) -> None:
        self._config.pluginmanager.register(child)
        child.run(self._items)

    def _run_afresh(self, source: Source, child: Child) -> None:
        import_afresh(source)
        files = {str(ROOT / file_of(test)) for test in child.limits}
        pytest.main([*self._options.pytest_flags, *sorted(files)], plugins=[child])

    def _limit(self, test: str) -> float:
        return 0.2 + 3 * self._memory.costs[test]

    # Trying the mutants.

    def _try_all(self, mutants: list[Mutant]) -> None:
        in_functions = [mutant for mutant in mutants if mutant.in_function]
        at_import = [mutant for mutant in mutants if not mutant.in_function]
        while batch := in_functions[:_BATCH]:
            records = forked(partial(self._try_in_turn, batch))
            for mutant, record in zip(batch, records, strict=False):
                self._note(mutant, *record)
            del in_functions[: len(records)]
            if len(records) < len(batch):
                self._try_alone(in_functions.pop(0))
            self._progress(len(in_functions) + len(at_import))
        while at_import:
            self._try_alone(at_import.pop())
            self._progress(len(at_import))

    def _note(self, mutant: Mutant, killer: str | None, passed: list[str]) -> None:
        if killer:
            self._memory.killer[mutant.name] = killer
            self._memory.passed.pop(mutant.name, None)
            self.schedule.credit(mutant, killer)
        else:
            self._memory.passed.setdefault(mutant.name, set()).update(passed)

    def _try_in_turn(self, mutants: list[Mutant], child: Child) -> None:
        """Puts each mutant in and takes it out again, and stops at one that needs a process of its own."""
        self._config.pluginmanager.register(child)
        signal.setitimer(signal.ITIMER_PROF, 0)
        caches = function_caches()

        def fails(test: str) -> bool:
            return not child.passes(self._items[test], self._limit(test), caches)

        for mutant in mutants:
            killer = None
            if tests := self.schedule.tests(mutant):
                if not (swaps := self._live.swaps(mutant)):
                    return
                with swapped(swaps):
                    # Twice, since a first run can be over its time just by filling a cache.
                    killer = next((test for test in tests if fails(test) and fails(test)), None)
                if killer and fails(killer):  # the failure is not the mutant's, or the mutant left damage
                    return
            self._note(mutant, killer, tests)  # so that the rest of the batch learns from it
            child.send(killer, [] if killer else tests)

    def _try_alone(self, mutant: Mutant) -> None:
        tests, swaps = self.schedule.tests(mutant), self._live.swaps(mutant)
        unchanged = self._run_here if swaps else partial(self._run_afresh, mutant.source)

        def mutated(child: Child) -> None:
            with swapped(swaps), mutant.applied():
                unchanged(child)

        while tests:
            passed = len(forked(mutated, {test: self._limit(test) for test in tests}))
            if passed == len(tests):
                break
            # A failure is a kill only if that test passes, run in the same way, without the mutant.
            test = tests.pop(passed)
            if (control := (test, bool(swaps))) not in self._passes_unchanged:
                self._passes_unchanged[control] = bool(forked(unchanged, {test: self._limit(test)}))
            if self._passes_unchanged[control]:
                self._note(mutant, test, [])
                return
        self._note(mutant, None, tests)
