"""A real Dask scheduler and worker processes, started here on loopback."""

import contextlib
import importlib
import json
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from processes import eventually, written

pytest.importorskip("distributed")
cluster = importlib.import_module("homcheck.runner.workers.cluster")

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
WITHOUT_HOMCHECK = "import sys\nsys.modules['homcheck'] = None"
DIES_WHEN_ASKED_FOR_A_RESULT = """
import os
def dask_setup(worker):
    worker.handlers["get_data"] = lambda comm, **_: os._exit(1)
"""


class Cluster(contextlib.ExitStack):
    def start(self, *words):
        command = [sys.executable, "-m", "dask", *words, *ON_LOOPBACK, "--scheduler-file", "scheduler.json"]
        process = self.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        self.callback(process.kill)
        return process

    def scheduler(self, *words):
        self.start("scheduler", "--port", "0", *words)
        eventually(lambda: written("scheduler.json")[-1:] == ["}"])
        return json.loads(Path("scheduler.json").read_text())["address"]

    def worker(self, *words):
        return self.start("worker", "--no-nanny", "--nthreads", "1", *words)


@pytest.fixture
def dask(write):
    with Cluster() as cluster:
        yield cluster


def essence(cases):
    return [(c["name"], c["verdict"], [(e["status"], e["count"]) for e in c["engines"]]) for c in cases]


def test_a_cluster_that_loses_a_worker_gives_a_plain_runs_results(dask, write, homcheck):
    address = dask.scheduler()
    dask.worker(), dask.worker()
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
    for count, code in (3, 0), (4, 1):  # a worker must not keep the counter of an earlier run
        write("edited.py", f"def count(problem): return {count}")
        added = "--function", "mine=edited:count"
        assert homcheck("count", "C1", "--engine", "split", *added, "--scheduler", address).code == code


def test_a_worker_with_another_version_is_refused(dask, write, homcheck, square):
    address = dask.scheduler()
    dask.worker("--preload", write("older.py", "import homcheck\nhomcheck.__version__ = '0.0.1'"))
    ran = homcheck("run", square, "--scheduler", address)
    assert (ran.code, "another homcheck version: 0.0.1" in ran.err) == (2, True)


def test_a_scheduler_without_homcheck_is_one_error(dask, write, homcheck, square):
    address = dask.scheduler("--preload", write("bare.py", WITHOUT_HOMCHECK))
    ran = homcheck("run", square, "--scheduler", address)
    assert (ran.code, ran.out, ran.err.count("the Dask scheduler cannot run homcheck")) == (2, "", 1)


def test_a_run_ends_when_its_only_worker_dies_with_a_result(dask, write, homcheck, square, monkeypatch):
    address = dask.scheduler()
    worker = dask.worker("--preload", write("mortal.py", DIES_WHEN_ASKED_FOR_A_RESULT))
    survey = cluster.ClusterPool._survey

    def impatient_after_the_death(pool):
        if worker.poll() is not None:
            pool._staffed -= cluster._PATIENCE
        return survey(pool)

    monkeypatch.setattr(cluster.ClusterPool, "_survey", impatient_after_the_death)
    monkeypatch.setattr(cluster, "_SURVEYS_APART", 0)
    ran = homcheck("run", square, "--engines", "split,lattice", "--scheduler", address)
    assert (ran.code, "has no workers" in ran.err, worker.poll()) == (2, True, 1)
