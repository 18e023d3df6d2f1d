"""Engines that misbehave cost one result each, and leave nothing behind."""

import signal
import subprocess
import time
from pathlib import Path

import psutil
import pytest
from processes import eventually, gone, written

ENGINES = """
import ctypes, os, signal, subprocess, sys, time
import homcheck

def right(problem): return 20
def wrong(problem): return 21
def hangs(problem):
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    child = subprocess.Popen(["sleep", "600"], start_new_session=True)
    with open("pids", "w") as file:
        file.write(f"{os.getpid()} {child.pid}")
    time.sleep(600)
def waits(problem):
    child = subprocess.Popen(["sleep", "600"], start_new_session=True)
    with open("pids", "w") as file:
        file.write(f"{os.getpid()} {child.pid}")
    while not os.path.exists("go"):
        time.sleep(0.01)
    return 20
def segfaults(problem): ctypes.string_at(0)
def killed(problem): os.kill(os.getpid(), signal.SIGKILL)
def exits(problem): sys.exit(0)
def raises(problem): raise KeyError("oops")
def hungry(problem):
    hoard = [b"x" * (50 << 20) for _ in range(20)]
    time.sleep(600)
def floats(problem): return 20.0
def nothing(problem): pass
def declines(problem): raise homcheck.Unsupported("not today")
def noisy(problem):
    os.write(1, b"noise"), os.write(2, b"noise")
    return 20
def dies_on_two_points(problem): return os._exit(9) if problem.size == 2 else 3**problem.size
"""


@pytest.fixture(autouse=True)
def engines(write):
    write("bad.py", ENGINES)


def run(homcheck, file, function, *flags):
    added = f"it=bad:{function}"
    return homcheck("run", file, "--engines", "recursion,sat", "--function", added, "--json", "-", *flags)


@pytest.mark.parametrize(
    ("function", "status", "reason", "verdict", "code"),
    [
        ("right", "counted", "", "confirmed", 0),
        ("noisy", "counted", "", "confirmed", 0),
        ("wrong", "counted", "", "mismatch", 1),
        ("segfaults", "crashed", "signal 11", "error", 1),
        ("killed", "crashed", "signal 9", "error", 1),
        ("exits", "crashed", "SystemExit", "error", 1),
        ("raises", "crashed", "KeyError: 'oops' (bad.py, line", "error", 1),
        ("floats", "crashed", "returned 20.0", "error", 1),
        ("nothing", "crashed", "returned None", "error", 1),
        ("hungry", "out-of-memory", "300 MB", "confirmed", 3),
        ("declines", "unsupported", "not today", "confirmed", 3),
    ],
)
def test_statuses(function, status, reason, verdict, code, homcheck, square):
    ran = run(homcheck, square, function, "--memory", "300M")
    assert (ran.engines["it"]["status"], ran.cases[0]["verdict"], ran.code) == (status, verdict, code)
    assert reason in ran.engines["it"].get("reason", "")
    assert ran.engines["sat"]["count"] == "20"


@pytest.mark.parametrize("module", ["child", "data_loading"])
def test_a_crash_has_its_place_whatever_the_module_is_called(module, homcheck, write, square):
    write(f"{module}.py", "def count(problem): return 1 // 0")
    ran = homcheck("run", square, "--engines", "recursion", "--function", f"it={module}:count", "--json", "-")
    assert ran.engines["it"]["reason"].endswith(f"({module}.py, line 1)")


def test_a_hang_is_ended_with_its_children(homcheck, square):
    ran = run(homcheck, square, "hangs", "--timeout", "2", "--require", "it")
    assert (ran.engines["it"]["status"], ran.cases[0]["verdict"], ran.code) == ("timeout", "unconfirmed", 3)
    eventually(lambda: written("pids") and all(map(gone, written("pids"))))


def test_a_death_costs_one_result(homcheck, write):
    write("c.yaml", "cases: [{name: a, poset: A(n), for: {n: 1..4}}]")
    ran = run(homcheck, "c.yaml", "dies_on_two_points", "--jobs", "1")
    assert [case["verdict"] for case in ran.cases] == ["confirmed", "error", "confirmed", "confirmed"]


@pytest.mark.parametrize(
    ("sent", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 130), (signal.SIGKILL, -9)]
)
def test_an_interrupted_run_leaves_no_process(sent, code, square):
    words = ["homcheck", "run", square, "--engines", "recursion", "--function", "it=bad:hangs"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        pids = eventually(lambda: written("pids"))
        process.send_signal(sent)
        assert ("Traceback" in process.communicate()[1], process.returncode) == (False, code)
    eventually(lambda: all(map(gone, pids)), seconds=20)


@pytest.mark.parametrize("expect", [1, 10**30])
def test_a_wrong_expect_hides_no_mismatch(expect, homcheck, write):
    write("c.yaml", f"cases: [{{name: a, poset: C3^2, expect: {expect}}}]")
    ran = homcheck("run", "c.yaml", "--engines", "sat,cp", "--json", "-")
    assert (ran.code, ran.cases[0]["verdict"], ran.cases[0]["count"]) == (1, "mismatch", "175")


def test_quick_stops_at_the_quorum_but_runs_added_engines(homcheck, square):
    ran = homcheck("run", square, "--quick", "--jobs", "1", "--function", "it=bad:wrong", "--json", "-")
    assert (ran.code, ran.engines["it"]["count"], len(ran.engines)) == (1, "21", 3)


def test_one_function_under_two_names_is_one_witness(homcheck, write):
    write("c.yaml", "cases: [{name: a, poset: A2, where: xi(1) != xi(2)}]")  # the recursion declines
    twice = ("--function", "a=bad:right", "--function", "b=bad:right")
    assert homcheck("run", "c.yaml", "--engines", "recursion", *twice).code == 3


def stopped(pid):
    return psutil.Process(int(pid)).status() == psutil.STATUS_STOPPED


@pytest.mark.parametrize("sent", [signal.SIGTSTP, signal.SIGTTOU])
def test_ctrl_z_stops_the_workers_and_their_clocks(sent, square):
    timeout = 3 if sent == signal.SIGTSTP else 600
    words = f"homcheck run {square} --engines recursion --function it=bad:waits --timeout {timeout}".split()
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, process_group=0) as process:
        try:
            pids = [process.pid, *eventually(lambda: written("pids"))]
            process.send_signal(sent)
            eventually(lambda: all(map(stopped, pids)), seconds=20)
            time.sleep(timeout if sent == signal.SIGTSTP else 0)
            process.send_signal(signal.SIGCONT)
            eventually(lambda: not any(map(stopped, pids)), seconds=20)
            time.sleep(0.1)  # for the limits to be checked
            Path("go").touch()
            assert "1 confirmed" in process.communicate()[0]
        finally:
            process.kill()


def under_ulimit(open_files, command):
    return subprocess.run(f"ulimit -n {open_files}; {command}", shell=True, capture_output=True, text=True)


def test_few_open_files_give_fewer_jobs(write):
    write("c.yaml", "cases: [{name: a, poset: A(n), for: {n: 1..20}}]")
    ran = under_ulimit(28, "homcheck run c.yaml --engines lattice,split -j 64 --junit report.xml")
    assert (ran.returncode, "20 confirmed" in ran.stdout, Path("report.xml").exists()) == (0, True, True)
    assert ran.stderr.count("jobs can run at once: Too many open files") == 1


def test_too_few_open_files_for_one_job_give_one_error():
    ran = under_ulimit(12, "homcheck count C2")
    assert (ran.returncode, "Traceback" in ran.stderr, "ulimit" in ran.stderr) == (2, False, True)
