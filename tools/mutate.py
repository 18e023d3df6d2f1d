"""Mutation testing of the code that all engines share. docs/mutation.md gives the method.

The tests are collected once. Mutants are applied in memory, in forks of that process.
"""

import argparse
import ast
import copy
import gc
import hashlib
import importlib
import os
import pickle
import random
import re
import resource
import signal
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FrameType, FunctionType
from typing import Any, BinaryIO

import pytest
from mutants import Line, Mutant, Source

ROOT = Path(__file__).resolve().parent.parent
SOURCES = [
    "model/*.py",
    "builders/*.py",
    "notation/**/*.py",
    "casefiles/**/*.py",
    "runner/verdict.py",
    "runner/gate.py",
]
TESTS = ["model", "builders", "notation", "casefiles", "runner/test_verdict*", "runner/test_gate.py"]
TESTS += [
    "questions/test_[ap]*",
    "cli/commands/test_show.py",
    "cli/test_input_warnings.py",
    "debugging/test_misreadings.py",
    "posetfiles/test_hints.py",
]
SLOWEST_TEST = 3.0  # CPU seconds, while traced
MEMORY = 2 << 30
BATCH = 100  # mutants that one child tries in turn


@dataclass
class Memory:
    """What one run leaves to the next."""

    digests: dict[str, str] = field(default_factory=dict)  # of the test files
    costs: dict[str, float] = field(default_factory=dict)  # of the usable tests
    reach: dict[str, set[Line]] = field(default_factory=dict)
    imports: set[str] = field(default_factory=set)
    killer: dict[str, str] = field(default_factory=dict)
    passed: dict[str, set[str]] = field(default_factory=dict)  # the tests that a survivor has been through


class Timeout(BaseException):
    pass


class Trial:
    """A pytest plugin for a forked child, which runs tests and sends records of them to the parent."""

    def __init__(self, pipe: BinaryIO, limits: dict[str, float], traced: dict[str, Source]) -> None:
        self.pipe, self.limits, self.traced = pipe, limits, traced
        self.failed = False

    def send(self, *record: object) -> None:
        pickle.dump(record, self.pipe)
        self.pipe.flush()

    def passes(self, item: Any, limit: float) -> bool:
        def interrupt(*_: object) -> None:
            raise Timeout

        self.failed = False
        given = item.callspec.params if hasattr(item, "callspec") else {}
        signal.signal(signal.SIGPROF, interrupt)
        signal.setitimer(signal.ITIMER_VIRTUAL, 1 + 2 * limit)  # ends a process that cannot be interrupted
        signal.alarm(120)
        try:
            signal.setitimer(signal.ITIMER_PROF, limit)
            # Most tests need no fixture, and take less time than pytest's bookkeeping.
            if {*item.fixturenames} == {*given} and all(m.name == "parametrize" for m in item.iter_markers()):
                item.obj(**given)
            else:
                item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
            signal.setitimer(signal.ITIMER_PROF, 0)
        except BaseException:
            signal.setitimer(signal.ITIMER_PROF, 0)
            self.failed = True
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        return not self.failed

    def run(self, items: dict[str, pytest.Item]) -> None:
        """A record for each test, up to the first that fails."""

        def refuse_processes(event: str, _: object) -> None:
            if event in ("subprocess.Popen", "os.fork"):
                os._exit(1)

        if self.traced:
            sys.addaudithook(refuse_processes)
        caches = function_caches()
        for test, limit in self.limits.items():
            clear(caches)
            lines: set[Line] = set()
            modules, start = len(sys.modules), time.process_time()
            sys.settrace(self.tracer(lines) if self.traced else None)
            if not self.passes(items[test], limit):
                return
            sys.settrace(None)
            self.send(test, time.process_time() - start, lines, list(sys.modules)[modules:])

    def tracer(self, lines: set[Line]) -> Any:
        def step(frame: FrameType, event: str, _: object) -> Any:
            if line := self.traced[frame.f_code.co_filename].lines.get(frame.f_lineno):
                lines.add(line)
            return step

        return lambda frame, event, _: step if frame.f_code.co_filename in self.traced else None

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> None:
        self.failed |= call.excinfo is not None
        call.excinfo = None  # which spares pytest the traceback

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        self.run({item.nodeid: item for item in session.items})
        return True


def function_caches() -> list[Any]:
    modules = [module for name, module in sys.modules.items() if name.startswith("homcheck.")]
    return [value for module in modules for value in vars(module).values() if hasattr(value, "cache_clear")]


def clear(caches: list[Any]) -> None:
    for cache in caches:
        cache.cache_clear()


def forked(limits: dict[str, float], work: Callable[[Trial], None], traced: dict[str, Source]) -> list[Any]:
    """The records that a child sends before it ends."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            for stream in 1, 2:
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            signal.setitimer(signal.ITIMER_PROF, 10)
            work(Trial(os.fdopen(writing, "wb"), limits, traced))
        finally:
            os._exit(0)
    os.close(writing)
    records = []
    with os.fdopen(reading, "rb") as pipe, suppress(EOFError, pickle.UnpicklingError):
        while True:
            records.append(pickle.load(pipe))
    os.waitpid(child, 0)
    return records


def functions_of(mutant: Mutant) -> list[CodeType]:
    """The outermost functions around a mutant. The imports are compiled too, as they affect the bytecode."""

    def within(code: CodeType) -> Iterator[CodeType]:
        for inner in code.co_consts:
            if isinstance(inner, CodeType):
                is_function = inner.co_flags & 1 and (inner.co_name == "<lambda>" or "<" not in inner.co_name)
                yield from [inner] if is_function else within(inner)

    source, top = mutant.source, copy.copy(mutant.top)
    if isinstance(top, ast.ClassDef):
        top.body = [next(member for member in top.body if mutant.node.lineno <= (member.end_lineno or 0))]
    imports = [node for node in source.tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
    return list(within(compile(ast.Module([*imports, top], []), source.path, "exec")))


class Campaign:
    """A pytest plugin that takes over once the tests are collected."""

    def __init__(self, options: argparse.Namespace, memory: Memory, flags: list[str]) -> None:
        self.options, self.memory, self.flags = options, memory, flags
        paths = [path for pattern in SOURCES for path in sorted((ROOT / "homcheck").glob(pattern))]
        self.sources = {str(path): Source(ROOT, path) for path in paths}
        self.mutants = [
            mutant
            for source in self.sources.values()
            if not options.only or any(word in source.name for word in options.only)
            for mutant in source.mutants()
        ]
        if options.sample:
            chosen = random.Random(options.seed).sample(range(len(self.mutants)), options.sample)
            self.mutants = [self.mutants[k] for k in sorted(chosen)]
        self.covering: dict[Line, set[str]] = defaultdict(set)
        self.paths: dict[str, Counter[str]] = defaultdict(Counter)  # by file, a hash of each test's lines
        self.live: dict[CodeType, list[FunctionType]] = defaultdict(list)
        self.originals: dict[ast.stmt, list[CodeType]] = {}
        self.kills: dict[object, Counter[str]] = defaultdict(Counter)
        self.former: dict[str, str] = {}  # the killers that have to kill again
        self.sound: dict[tuple[str, bool], bool] = {}

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            raise session.Failed("The tests cannot be collected.")
        self.config, self.items = session.config, {item.nodeid: item for item in session.items}
        self.warm()
        self.measure()
        self.warm()
        for mutant in self.mutants:
            if killer := self.memory.killer.get(mutant.name):
                self.credit(mutant, killer)
                if self.options.recheck:
                    self.former[mutant.name] = self.memory.killer.pop(mutant.name)
        waiting = [mutant for mutant in self.mutants if mutant.name not in self.memory.killer]
        hard = [mutant for mutant in waiting if not mutant.in_function]
        waiting = [mutant for mutant in waiting if mutant.in_function]
        while batch := waiting[:BATCH]:
            records = forked({}, partial(self.sweep, batch), {})
            for mutant, record in zip(batch, records, strict=False):
                self.note(mutant, *record)
            for mutant in batch[len(records) : len(records) + 1]:
                self.attack(mutant)
            waiting = waiting[min(len(records) + 1, BATCH) :]
            self.progress(len(waiting) + len(hard))
        while hard:
            self.attack(hard.pop())
            self.progress(len(hard))
        return True

    def progress(self, left: int) -> None:
        if time.monotonic() > self.saved + 30:
            print(f"{left} mutants are left", file=sys.stderr)
            self.save()

    def save(self) -> None:
        self.saved = time.monotonic()
        self.options.memory.parent.mkdir(parents=True, exist_ok=True)
        draft = self.options.memory.with_suffix(".draft")
        draft.write_bytes(pickle.dumps(vars(self.memory)))
        draft.replace(self.options.memory)

    def warm(self) -> None:
        """Imports what the tests import lazily, and finds the function objects that a mutant may change."""
        ours = [source.name.removesuffix(".py").removesuffix("/__init__") for source in self.sources.values()]
        for name in [*(name.replace("/", ".") for name in ours), *sorted(self.memory.imports)]:
            with suppress(ImportError):
                importlib.import_module(name)
        for thing in gc.get_objects():
            if isinstance(thing, FunctionType) and thing.__code__.co_filename in self.sources:
                self.live[thing.__code__].append(thing)
        gc.freeze()

    def in_this_session(self, trial: Trial) -> None:
        self.config.pluginmanager.register(trial)
        trial.run(self.items)

    def measure(self) -> None:
        """Finds the lines that each test runs. One that fails, is slow or starts a process is not used."""
        memory = self.memory
        files = {test.partition("::")[0] for test in self.items}
        digests = {name: hashlib.sha256((ROOT / name).read_bytes()).hexdigest() for name in files}
        changed = {name for name in files if memory.digests.get(name) != digests[name]}
        waiting = [test for test in self.items if test.partition("::")[0] in changed]
        stale = set(waiting) | (memory.costs.keys() - self.items.keys())
        memory.costs = {test: cost for test, cost in memory.costs.items() if test not in stale}
        memory.reach = {test: memory.reach[test] for test in memory.costs}
        memory.passed = {name: tests - stale for name, tests in memory.passed.items()}
        memory.killer = {name: test for name, test in memory.killer.items() if test in self.items}
        known: dict[Line, Line] = {}
        while waiting:
            records = forked(dict.fromkeys(waiting, SLOWEST_TEST), self.in_this_session, self.sources)
            for test, cost, lines, imports in records:
                memory.costs[test] = cost
                memory.reach[test] = {known.setdefault(line, line) for line in lines}
                memory.imports.update(name for name in imports if re.match(r"(homcheck|rich|yaml)\b", name))
            waiting = waiting[len(records) + 1 :]
        memory.digests = digests
        for test, lines in memory.reach.items():
            for line in lines:
                self.covering[line].add(test)
                self.paths[line[0]][test] += hash(line)
        print(f"{len(memory.costs)} of {len(self.items)} tests are usable", file=sys.stderr)
        self.save()

    def candidates(self, mutant: Mutant) -> set[str]:
        lines = mutant.source.lines
        if mutant.in_function:
            own = self.covering.get(lines[mutant.node.lineno])
            return own or self.covering.get(lines[mutant.statement.lineno], set())
        # A constant matters where it is named, and a default or a decorator where its file runs.
        name = mutant.subject
        near = [line for line in self.covering if name in line[2] or name == line[1]]
        near = near or [line for line in self.covering if line[0] == mutant.source.name]
        return self.inspecting(mutant).union(*(self.covering[line] for line in near))

    def inspecting(self, mutant: Mutant) -> set[str]:
        """The tests that may read a constant or a class directly: they run no line, or are given its name."""
        if mutant.in_function:
            return set()
        word = repr(mutant.subject)
        return {
            test
            for test, lines in self.memory.reach.items()
            if not lines or word in repr(getattr(getattr(self.items[test], "callspec", None), "params", ""))
        }

    def credit(self, mutant: Mutant, test: str) -> None:
        self.kills[mutant.statement][test] += 1
        self.kills[mutant.top][test] += 1

    def schedule(self, mutant: Mutant) -> list[str]:
        """The tests that fit the budget: first the quick ones, and the killers of its neighbours."""
        costs, near, far = self.memory.costs, self.kills[mutant.statement], self.kills[mutant.top]
        untried = self.candidates(mutant) - self.memory.passed.get(mutant.name, set())
        # Rows of one test, and tests that run the same lines of the file, are alike: each puts the rest back.
        alike: Counter[int | str] = Counter()
        rank, paths = {}, self.paths[mutant.source.name]
        for test in sorted(untried, key=lambda test: (costs[test], test)):
            alike.update(kinds := (paths[test], test.partition("[")[0]))
            rank[test] = (
                costs[test] * sum(map(alike.__getitem__, kinds)) / (1 + 30 * near[test] + 10 * far[test])
            )
        rank |= dict.fromkeys(self.inspecting(mutant) & untried, 0)
        if (former := self.former.get(mutant.name)) in costs:
            rank[former] = -1
        chosen, left = [], self.options.budget
        for test in sorted(rank, key=rank.__getitem__):
            if left > 0:
                chosen.append(test)
                left -= costs[test]
        return chosen

    def swaps(self, mutant: Mutant) -> list[tuple[FunctionType, CodeType]]:
        """The functions to give other code. There are none if only a fresh import shows the mutant."""
        if not mutant.in_function:
            return []
        if mutant.statement not in self.originals:
            self.originals[mutant.statement] = functions_of(mutant)
        with mutant.applied():
            pairs = zip(self.originals[mutant.statement], functions_of(mutant), strict=True)
        return [
            (function, new)
            for old, new in pairs
            if old != new and old.co_freevars == new.co_freevars
            for function in self.live[old]
        ]

    def in_fresh_session(self, trial: Trial, source: Source) -> None:
        """Imports the package and the tests again, with one module compiled from its tree."""
        for name, module in list(sys.modules.items()):
            if name.startswith("tests") or str(getattr(module, "__file__", "")).startswith(
                tuple(str(ROOT / folder) for folder in ("homcheck", "recursion", "solvers", "tests"))
            ):
                del sys.modules[name]
        code, get_code = compile(source.tree, source.path, "exec"), SourceFileLoader.get_code
        SourceFileLoader.get_code = lambda loader, name: (  # type: ignore[method-assign, assignment]
            code if loader.path == source.path else get_code(loader, name)
        )
        files = {str(ROOT / test.partition("::")[0]) for test in trial.limits}
        pytest.main([*self.flags, *sorted(files)], plugins=[trial])

    def limit(self, test: str) -> float:
        return 0.2 + 3 * self.memory.costs[test]

    def note(self, mutant: Mutant, killer: str | None, tests: list[str]) -> None:
        if killer:
            self.memory.killer[mutant.name] = killer
            self.memory.passed.pop(mutant.name, None)
            self.credit(mutant, killer)
        else:
            self.memory.passed.setdefault(mutant.name, set()).update(tests)

    def sweep(self, mutants: list[Mutant], trial: Trial) -> None:
        """Puts each mutant in and takes it out again, and stops at one that needs a process of its own."""
        self.config.pluginmanager.register(trial)
        signal.setitimer(signal.ITIMER_PROF, 0)
        caches = function_caches()

        def fails(test: str) -> bool:
            clear(caches)
            return not trial.passes(self.items[test], self.limit(test))

        for mutant in mutants:
            killer = None
            if tests := self.schedule(mutant):
                swaps = [(function, function.__code__, new) for function, new in self.swaps(mutant)]
                if not swaps:
                    return
                for function, _, new in swaps:
                    function.__code__ = new
                # Twice, since a first run can be over its time just by filling a cache.
                killer = next((test for test in tests if fails(test) and fails(test)), None)
                for function, old, _ in swaps:
                    function.__code__ = old
                if killer and fails(killer):  # the failure is not the mutant's, or the mutant left damage
                    return
            self.note(mutant, killer, tests)
            trial.send(killer, [] if killer else tests)

    def first_failure(self, tests: list[str], work: Callable[[Trial], None]) -> int:
        return len(forked({test: self.limit(test) for test in tests}, work, {}))

    def attack(self, mutant: Mutant) -> None:
        """Tries one mutant in a process of its own."""
        tests = self.schedule(mutant)
        if not tests:
            return
        swaps = self.swaps(mutant)

        def unchanged(trial: Trial) -> None:
            self.in_this_session(trial) if swaps else self.in_fresh_session(trial, mutant.source)

        def mutated(trial: Trial) -> None:
            for function, code in swaps:
                function.__code__ = code
            with mutant.applied():
                unchanged(trial)

        while tests and (passed := self.first_failure(tests, mutated)) < len(tests):
            # A failure is a kill only if that test passes, run in the same way, without the mutant.
            control = tests[passed], bool(swaps)
            if control not in self.sound:
                self.sound[control] = self.first_failure([tests[passed]], unchanged) == 1
            if self.sound[control]:
                self.note(mutant, tests[passed], [])
                return
            del tests[passed]
        self.note(mutant, None, tests)

    def report(self) -> float:
        tried: Counter[str] = Counter()
        killed: Counter[str] = Counter()
        for mutant in self.mutants:
            groups = ["all", mutant.source.name.split("/")[1] + "/", f"operator: {mutant.operator}"]
            tried.update(groups)
            if mutant.name in self.memory.killer:
                killed.update(groups)
                continue
            tests = self.candidates(mutant)
            left = len(tests - self.memory.passed.get(mutant.name, set()))
            note = f"{left} tests untried" if left else "survived" if tests else "not covered"
            print(f"{mutant.source.name}:{mutant.node.lineno}: {mutant.change}  [{note}]")
        for group in sorted(tried, key=lambda group: (group == "all", ":" in group, group)):
            print(
                f"{group:32}{killed[group]:6} of {tried[group]:5} killed {killed[group] / tried[group]:7.1%}"
            )
        return killed["all"] / tried["all"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="mutate only the files whose path holds one of these words")
    parser.add_argument("--sample", type=int, help="try this many mutants, drawn at random")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--budget", type=float, default=2, help="seconds of traced test time for each mutant")
    parser.add_argument("--memory", type=Path, default=ROOT / "build/mutation.pickle")
    parser.add_argument(
        "--fresh", action="store_true", help="forget the coverage and the kills of earlier runs"
    )
    parser.add_argument("--recheck", action="store_true", help="kill the killed again, the same test first")
    options = parser.parse_args()
    known = options.memory.exists() and not options.fresh
    memory = Memory(**pickle.loads(options.memory.read_bytes())) if known else Memory()
    with tempfile.TemporaryDirectory() as scratch:
        flags = ["-qq", "-s", "--assert=plain", f"--basetemp={scratch}/tests", f"--rootdir={ROOT}"]
        for plugin in "cacheprovider", "xdist", "hypothesispytest", "logging", "unraisableexception":
            flags += ["-p", f"no:{plugin}"]
        campaign = Campaign(options, memory, flags)
        tests = [str(path) for pattern in TESTS for path in sorted((ROOT / "tests").glob(pattern))]
        if pytest.main([*flags, *tests], plugins=[campaign]) != pytest.ExitCode.OK:
            return 2
    campaign.save()
    return 0 if campaign.report() >= 0.95 else 1


if __name__ == "__main__":
    sys.exit(main())
