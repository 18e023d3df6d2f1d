"""Workers outlast a call, and no call can tell."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
from processes import eventually, gone, written

import homcheck
from homcheck.runner.workers import process

PAIR = {"engines": "lattice,split"}
SCRIPT = """
import multiprocessing, os, signal, time
import homcheck, psutil

def count(n): return homcheck.count(f"A{n}", engines="lattice,split")
def children(): return {child.pid for child in psutil.Process().children()}
def note(name):
    with open(name, "w") as file:
        file.write(" ".join(map(str, children())))
count(1)
"""


@pytest.fixture
def children(write, monkeypatch, tmp_path):
    """The living processes that this test has started. Other tests' workers have another environment."""
    monkeypatch.setenv("HOMCHECK_TEST", str(tmp_path))
    before = set(psutil.Process().children())
    return lambda: {child for child in psutil.Process().children() if not gone(child.pid)} - before


@pytest.fixture
def script(write, tmp_path):
    """Runs Python with warm workers, and returns what it printed. Its temporary folder is `scratch`."""

    def script(body):
        Path("scratch").mkdir()
        write("body.py", body)
        words = [sys.executable, "-W", "error::ResourceWarning", "-c", SCRIPT + Path("body.py").read_text()]
        environment = os.environ | {"TMPDIR": str(tmp_path / "scratch")}
        ran = subprocess.run(words, capture_output=True, text=True, env=environment, timeout=300)
        assert ran.stderr == ""
        return ran.stdout

    return script


def test_later_calls_start_no_process_and_open_no_file(children):
    assert homcheck.count("C2", **PAIR) == 6
    first, descriptors = children(), psutil.Process().num_fds()
    assert [homcheck.count(f"A{n}", **PAIR) for n in range(50)] == [3**n for n in range(50)]
    assert (homcheck.linear_extensions("A3", **PAIR), len(list(homcheck.maps("C2", **PAIR)))) == (6, 6)
    assert first and children() == first
    assert psutil.Process().num_fds() <= descriptors


def test_each_call_has_its_own_limits(children):
    assert homcheck.count("C2", **PAIR) == 6
    assert {result.status for result in homcheck.check("B6", memory="2M", **PAIR).results} == {
        "out-of-memory"
    }
    assert homcheck.count("C2", engine="sat") == 6
    (result,) = homcheck.check("A11", engines="sat", timeout=0.01).results
    assert result.status == "timeout"
    assert (homcheck.count("C3", engine="sat"), homcheck.count("C3", **PAIR)) == (10, 10)


def test_a_changed_counter_is_loaded_again(children, write):
    for answer, verdict in (6, "confirmed"), (7, "mismatch"):
        write("helper.py", f"ANSWER = {answer}")
        write("mine.py", "import helper\ndef count(problem): return helper.ANSWER")
        assert homcheck.check("C2", engines="split", functions={"mine": "mine:count"}).verdict == verdict


@pytest.mark.parametrize("change", [("setenv", "CHANGED", "1"), ("syspath_prepend", "new"), ("chdir", "..")])
def test_a_changed_environment_path_or_folder_replaces_the_workers(change, children, monkeypatch):
    homcheck.count("C2", engine="split")
    first = children()
    getattr(monkeypatch, change[0])(*change[1:])
    homcheck.count("C2", engine="split")
    assert len(children()) == len(first) and children().isdisjoint(first)


def test_an_idle_worker_ends_by_itself_and_leaves_nothing(children, monkeypatch):
    monkeypatch.setattr(process, "IDLE_SECONDS", 0.05)
    monkeypatch.setattr("tempfile.tempdir", os.getcwd())
    assert homcheck.count("C2", engine="split") == 6
    eventually(lambda: not children())
    assert (os.listdir(), homcheck.count("C3", engine="split")) == ([], 10)


def test_a_worker_that_ends_just_as_it_gets_a_task_costs_no_result(children, monkeypatch):
    homcheck.count("C2", engine="split")
    (worker,) = (child for child in children() if "serve" in " ".join(child.cmdline()))
    worker.suspend()
    send = process.Process.send

    def send_and_kill(self, message):
        send(self, message)
        if worker.is_running():
            worker.kill()

    monkeypatch.setattr(process.Process, "send", send_and_kill)
    assert (homcheck.count("C3", engine="split"), gone(worker.pid)) == (10, True)


def test_each_thread_gets_its_own_answers(children):
    with ThreadPoolExecutor(3) as threads:
        counts = list(threads.map(lambda n: homcheck.count(f"A{n}", **PAIR), range(150)))
    assert counts == [3**n for n in range(150)]


def test_signal_handlers_are_left_as_they_were(children):
    before = [signal.getsignal(number) for number in signal.Signals]
    homcheck.count("C2", engine="split")
    assert [signal.getsignal(number) for number in signal.Signals] == before


@pytest.mark.parametrize("method", ["_take", "send", "receive", "_finished", "wait", "close"])
def test_ctrl_c_at_any_step_never_gives_the_next_call_this_calls_answer(method, children):
    def interrupt(frame, event, _):
        if (frame.f_code.co_name, event) == (method, "return") and "workers" in frame.f_globals["__name__"]:
            raise KeyboardInterrupt

    assert homcheck.count("A1", engine="split") == 3
    with pytest.raises(KeyboardInterrupt):
        sys.setprofile(interrupt)
        try:
            homcheck.count("A2", engine="split")
        finally:
            sys.setprofile(None)
    assert homcheck.count("A3", engine="split") == 27


def test_a_fork_has_workers_of_its_own_and_spares_the_others(script):
    body = """
        before = children()
        with multiprocessing.get_context("fork").Pool(2) as pool:
            theirs = pool.map_async(count, range(40), 1)
            ours = [count(n) for n in range(40, 80)]
            print(theirs.get() + ours == [3**n for n in range(80)])
        if not (pid := os.fork()):
            raise SystemExit  # which runs the handlers of atexit
        os.waitpid(pid, 0)
        print(count(2), children() == before)
    """
    assert script(body) == "True\n9 True\n"
    eventually(lambda: not os.listdir("scratch"))


def test_nothing_outlives_the_interpreter(script):
    script("note('pids')")
    assert written("pids") and all(map(gone, written("pids")))
    assert os.listdir("scratch") == []


def test_nor_one_that_is_killed_while_its_fork_lives_on(script):
    script("""
        note("pids")
        if os.fork():
            os.kill(os.getpid(), signal.SIGKILL)
        os.close(1), os.close(2)
        for _ in range(1200):
            if not os.path.exists("done"):
                time.sleep(0.05)
    """)
    try:
        eventually(lambda: all(map(gone, written("pids"))) and not os.listdir("scratch"), seconds=15)
    finally:
        Path("done").touch()
