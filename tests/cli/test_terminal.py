"""What a person at a terminal sees."""

import contextlib
import os
import pty
import re
import subprocess
import termios
from types import SimpleNamespace

from outcomes import result

from homcheck.adapters.registry import BUILT_IN
from homcheck.cli.live_display import engine_lines
from homcheck.runner.task import Pulse

FAST = ("--engines", "lattice,split")


def on_terminal(*arguments, watch=lambda text: None):
    """All that was written, and what remains once the live display has gone. `watch` sees it as it grows."""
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
                watch(shown.decode(errors="replace"))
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
    """The counter waits until the display has shown both, however long the other takes to start."""
    write(
        "slow.py",
        """
        import os, time
        def count(problem):
            while not os.path.exists("seen"):
                time.sleep(0.02)
            return 6
        """,
    )

    def release(text):
        if re.search(r"slow +\S*running", text) and re.search(r"split +\S*counted", text):
            write("seen", "")

    flags = "--engine", "split", "--function", "slow=slow:count", "-j", "2"
    assert on_terminal("count", "C2", *flags, watch=release)[1] == ["6", "confirmed by split, slow"]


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


def test_an_error_is_broken_between_words(write):
    _, lines = on_terminal("count", "C2", "--where", "xi(7) = 1")
    assert len(lines) > 1 and max(map(len, lines)) <= 60
    assert " ".join(map(str.strip, lines)).startswith("error: 'xi(7) = 1' matches no point")
