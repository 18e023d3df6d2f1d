"""What a person at a terminal sees."""

import contextlib
import os
import pty
import re
import shlex
import subprocess
import termios
from types import SimpleNamespace

import pytest
from outcomes import outcome, result
from rich.cells import cell_len

from homcheck.adapters.registry import BUILT_IN
from homcheck.cli.live_display import engine_lines
from homcheck.reports import tallies, terminal
from homcheck.reports.report import Report
from homcheck.runner.task import Pulse

FAST = ("--engines", "lattice,split")


def on_terminal(*arguments):
    """All that was written, and what remains once the live display has gone."""
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 60))
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", "COLUMNS": ""}
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], theirs)
    with subprocess.Popen(["homcheck", *arguments], env=environment, **streams):
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 1 << 16):
                shown += chunk
    os.close(ours)
    text = shown.decode()
    return text, re.sub(r"\x1b\[[0-9;]*[A-Za-z]|\r", "", text.rpartition("\x1b[?25h")[2]).splitlines()


def test_run_has_live_progress_and_then_failures_and_tallies(write):
    write("c.yaml", "cases: [{name: good, poset: C2}, {name: '[/bad][red]', poset: C2, expect: 7}]")
    text, lines = on_terminal("run", "c.yaml", *FAST)
    assert ("2/2 cases" in text, "\x1b[31mMISMATCH [/bad][red] ─" in text) == (True, True)
    assert ["c.yaml", "1", "1"] in [line.split() for line in lines]
    assert ("good" in text, lines[-1].startswith("2 cases: 1 confirmed, 1 mismatch")) == (False, True)
    assert max(map(len, lines)) == 60


def test_verbose_gives_the_table_that_a_pipe_gets(square, homcheck):
    _, lines = on_terminal("run", square, *FAST, "-v")
    piped = homcheck("run", square, *FAST).out.splitlines()
    assert [line.split()[:2] for line in lines] == [line.split()[:2] for line in piped]
    assert piped[1].startswith("confirmed square")


def test_a_long_count_shows_its_engines(write):
    write("slow.py", "import time\ndef count(problem): time.sleep(1.5); return 6")
    text, lines = on_terminal("count", "C2", "--engine", "split", "--function", "slow=slow:count", "-j", "2")
    assert re.search(r"slow +\S*running", text) and re.search(r"split +\S*counted", text)
    assert lines == ["6", "confirmed by split, slow"]


def test_an_engine_shows_its_parts_steps_and_time():
    lattice, split, recursion = BUILT_IN[:3]
    pulses = Pulse(started=100.0), Pulse(2, 150.0, steps=(3, 15)), Pulse()
    tasks = {split: [SimpleNamespace(pulse=p) for p in pulses], recursion: [SimpleNamespace(pulse=Pulse())]}
    contest = SimpleNamespace(results={lattice: result("lattice", "timeout: x")}, tasks=tasks)
    assert [" ".join(line.plain.split()) for line in engine_lines(contest, 175.0)] == [
        "lattice timeout 0.0 s",
        "split running 1:15 part 2/3, step 4/15, 2 cores",
        "recursion submitted",
    ]


@pytest.mark.parametrize("width", [20, 40, 80])
def test_a_passing_run_fits_the_screen(width):
    said = {f"engine-{n}": 6 for n in range(30)} | {"cp": "timeout: x", "sat": "skipped: y"}
    outcomes = [outcome(file=f"{'漢字/##[' * n}.yaml", **said) for n in range(60)]
    lines = list(terminal.render(Report(outcomes, 0), 1234.5, width, False, None))
    assert len(lines) <= 34 and max(map(cell_len, lines)) <= width
    assert "… 48 more" in lines and not any("##[" in line for line in lines)


def test_a_failure_is_given_in_full_with_a_command_that_can_be_pasted():
    words = ["homcheck", "explain", "c.yaml", "-k", "it's a name", "--engines", "lattice,split"]
    report = Report([outcome(lattice=10**90, split=7)], 1)
    text = "\n".join(terminal.render(report, 1, 30, False, lambda _: words))
    assert str(10**90) in text
    assert shlex.split(text.partition("cause:")[2].partition("\n\n")[0].replace("\\\n", "")) == words


def test_a_family_is_tallied_once_for_each_case():
    outcomes = [
        outcome(ganak=6, sat="skipped: x", cp="timeout: x"),
        outcome(ganak=6, sat="crashed: x", cp=7),
        outcome(ganak="unsupported: x", sat="skipped: x", cp=6),
    ]
    assert [row[:-1] for row in tallies.by_family(outcomes)] == [
        ["family", "counted", "differs", "crashed", "stopped", "declined"],
        ["sat", "2", "1", "1", "0", "1"],
        ["cp", "2", "1", "0", "1", "0"],
    ]
