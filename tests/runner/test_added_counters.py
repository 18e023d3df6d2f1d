"""One rule for every way of adding a counter and every way of running, whatever the counter does.

The table has hundreds of cells, so its engines run in this process, and a hang is a timeout at once.
test_faults.py has real processes that hang and crash.
"""

import json
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from fixtures.release_0_1.counter import brute_force

import homcheck as api
from homcheck.adapters.registry import installed_engines
from homcheck.runner import runner
from homcheck.runner.task import Result
from homcheck.runner.workers import child
from homcheck.runner.workers.pool import LocalPool

COUNTERS = """
import itertools, homcheck
def right(problem): return sum(map(problem.accepts, itertools.product(*problem.allowed)))
def wrong(problem): return right(problem) + 1
def idle(problem): raise homcheck.Unsupported
def crashing(problem): raise KeyError
hanging = right
"""
CODES = {"right": 0, "wrong": 1, "crashing": 1, "idle": 3, "hanging": 3}
ENGINES = "--engines recursion,split"
ANSWERS = {
    "count": f"count C2 {ENGINES}",
    "count --engine": "count C2 --engine split",
    "count --by": f"count C2 --by xi(1) {ENGINES}",
    "count --up-to": f"count A2 --up-to automorphisms {ENGINES}",
    "extensions": f"extensions A2 {ENGINES}",
    "polynomial": f"polynomial C2 {ENGINES}",
    "coefficients": f"coefficients C2 {ENGINES}",
    "list": f"list C2 {ENGINES}",
    "sample": f"sample C2 -n 1 --seed 0 {ENGINES}",
}
GATES = {
    "run": "run c.yaml",
    "run --quick": f"run c.yaml --quick {ENGINES}",
    "explain": "explain c.yaml --seconds 0.01",
    "fuzz": f"fuzz --cases 12 --max-points 2 {ENGINES}",
}


class PoolInThisProcess(LocalPool):
    def __init__(self, slots):
        super().__init__(1)
        self.ended = []

    def start(self, task):
        engine, silent = task.engine, SimpleNamespace(send=lambda _: None, poll=lambda *_: False)
        if "hanging" in engine.function + "".join(engine.command) and task.problem and task.problem.size:
            self.ended.append((task, Result.failure(engine, "timeout", "no count")))
        else:
            self.ended.append((task, child._Server(silent).result(task)))

    def wait(self):
        ended, self.ended = self.ended, []
        return ended


@pytest.fixture
def add(write, monkeypatch):
    """Adds the counter `mine`, and returns the flag that it takes for that, if any."""
    monkeypatch.setattr(runner, "LocalPool", PoolInThisProcess)
    monkeypatch.setattr(child, "_adopt_orphans", lambda: None)
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    monkeypatch.syspath_prepend(os.getcwd())
    write("counters.py", COUNTERS)
    write("c.yaml", "cases: [{name: a, poset: C(n), for: {n: 0..2}, engines: [recursion, split]}]")

    def add(way, kind):
        if way == "project":
            write("pyproject.toml", f'[tool.homcheck]\nfunction = {{mine = "counters:{kind}"}}')
        elif way == "package":
            write("plug-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: plug\nVersion: 1\n")
            write("plug-1.dist-info/entry_points.txt", f"[homcheck.engines]\nmine = counters:{kind}\n")
            os.utime(".", ns=(0, list(CODES).index(kind)))  # Python remembers a folder's packages by its time
            installed_engines.cache_clear()
        return {"function": f"counters:{kind}", "command": f"counters {kind} {{json}}"}.get(way)

    def call(words, folder, out, err):
        """What the program `counters` would print, without the time that Python takes to start."""
        given = json.loads(Path(words[2]).read_text())
        pairs = [(pair["points"], set(map(tuple, pair["allowed"]))) for pair in given["pairs"]]
        count = brute_force(given["covers"], given["target"], given["allowed"], pairs, given["surjective"])
        out += {"wrong": b"%d" % (count + 1), "idle": b"s UNKNOWN"}.get(words[1], b"%d" % count)
        return 7 if words[1] == "crashing" else 0

    monkeypatch.setattr("homcheck.adapters.command._call", call)
    monkeypatch.setattr(runner, "program_path", lambda engine: "counters")
    yield add
    sys.modules.pop("counters", None)
    installed_engines.cache_clear()


WAYS = ["function", "command", "project", "package"]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("command", [*GATES, *ANSWERS])
def test_the_command_line(command, way, add, homcheck):
    def code(kind):
        words = (GATES | ANSWERS)[command].split()
        if definition := add(way, kind):
            words += [f"--{way}", f"mine={definition}"]
        elif command in ANSWERS and (way == "project" or "--engine" in words):
            assert (
                homcheck(*words).code == 0
            )  # asked for an answer, it leaves this counter out until it is named
            words += ["--require", "mine"]
        return homcheck(*words).code

    assert {kind: code(kind) for kind in CODES} == CODES


@pytest.mark.parametrize("way", WAYS)
def test_pytest(way, add):
    def code(kind):
        flags = [f"--homcheck-{way}=mine={definition}"] if (definition := add(way, kind)) else []
        plugins = ("-p", "homcheck.pytest_plugin", "-p", "no:cacheprovider", "--assert=plain")
        return pytest.main([*plugins, "--homcheck", "--homcheck-quick", *flags, "c.yaml"])

    assert {kind: code(kind) for kind in CODES} == {kind: min(code, 1) for kind, code in CODES.items()}


@pytest.mark.parametrize("way", ["function", "command", "package"])
@pytest.mark.parametrize("function", ["run", "check", "count", "linear_extensions", "order_polynomial"])
def test_python(function, way, add):
    def passes(kind):
        options = {f"{way}s": {"mine": definition}} if (definition := add(way, kind)) else {}
        try:
            found = getattr(api, function)(
                "c.yaml" if function == "run" else "C2", engines="recursion,split", **options
            )
        except api.NotConfirmed:
            return False
        return any(found) if function == "run" else bool(found)

    assert [kind for kind in CODES if passes(kind)] == ["right"]


def test_without_leaves_a_packages_counter_out(add, homcheck):
    add("package", "wrong")
    assert homcheck("run", "c.yaml", "--without", "mine").code == 0
