"""A real Dask scheduler and worker processes, started here on loopback."""

import contextlib
import json
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from processes import eventually, written

pytest.importorskip("distributed")

MINE = """
import os, time
def count(problem):
    if problem.size == 5 and not os.path.exists("victim"):
        with open("victim", "w") as file:
            file.write(str(os.getppid()))
        time.sleep(600)
    return os.abort() if problem.size == 7 else 3**problem.size + (problem.size == 9)
"""
ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def dask(write):
    with contextlib.ExitStack() as stack:

        def start(*words):
            command = [
                sys.executable,
                "-m",
                "dask",
                *words,
                *ON_LOOPBACK,
                "--scheduler-file",
                "scheduler.json",
            ]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)

        start("scheduler", "--port", "0")
        eventually(lambda: written("scheduler.json")[-1:] == ["}"])
        address = json.loads(Path("scheduler.json").read_text())["address"]
        yield address, lambda *words: start("worker", "--no-nanny", "--nthreads", "1", *words)


def essence(cases):
    return [(c["name"], c["verdict"], [(e["status"], e["count"]) for e in c["engines"]]) for c in cases]


def test_a_cluster_that_loses_a_worker_gives_a_plain_runs_results(dask, write, homcheck):
    address, worker = dask
    worker(), worker()
    write("mine.py", MINE)
    write("c.yaml", "cases: [{name: a, poset: A(n), for: {n: 1..12}}]")
    run = ["run", "c.yaml", "--engines", "recursion,cp", "--function", "mine=mine:count", "--json", "-"]
    with subprocess.Popen(["homcheck", *run, "--scheduler", address], stdout=subprocess.PIPE) as process:
        psutil.Process(int(eventually(lambda: written("victim"))[0])).kill()
        cases = json.loads(process.communicate()[0])["cases"]
    plain = homcheck(*run)
    assert (process.returncode, essence(cases)) == (plain.code, essence(plain.cases))
    assert {case["verdict"] for case in cases} == {"confirmed", "error", "mismatch"}
    asked = homcheck(
        "count", "B2", "--target", 2, "--by", "rank", "--up-to", "coordinates", "--scheduler", address
    )
    assert asked[:2] == (0, "".join(f"{rank}\t1\n" for rank in range(5)))
    fuzz = homcheck("fuzz", "--engines", "recursion,cp", "--cases", "20", "--scheduler", address)
    assert (fuzz.code, "no failure" in fuzz.out) == (0, True)


def test_a_worker_with_another_version_is_refused(dask, write, homcheck, square):
    address, worker = dask
    worker("--preload", write("older.py", "import homcheck\nhomcheck.__version__ = '0.0.1'"))
    ran = homcheck("run", square, "--scheduler", address)
    assert (ran.code, "another homcheck version: 0.0.1" in ran.err) == (2, True)
