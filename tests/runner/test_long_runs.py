"""--resume, --shard and --parts."""

import shutil
import sqlite3
import subprocess
from pathlib import Path

import pytest
from processes import eventually, written

MINE = """
import os, time
from factor import FACTOR
def count(problem):
    with open("calls", "a") as file:
        file.write(f"{problem.size} ")
    while problem.size == 4 and os.path.exists("block"):
        time.sleep(0.05)
    return FACTOR**problem.size
"""
RUN = [
    "run",
    "c.yaml",
    "--engines",
    "recursion",
    "--function",
    "mine=mine:count",
    "--jobs",
    "1",
    "--json",
    "-",
]
RESUME = [*RUN, "--resume", "results.db", "--engine-version", "mine=1"]


@pytest.fixture(autouse=True)
def suite(write):
    write("mine.py", MINE)
    write("factor.py", "FACTOR = 3")
    write("c.yaml", "cases: [{name: a, poset: A(n), for: {n: 1..6}}]")


def essence(ran):
    return ran.code, [(case["name"], case["verdict"], case["count"]) for case in ran.cases]


def reused(ran, name):
    return [e.get("reused", False) for case in ran.cases for e in case["engines"] if e["name"] == name]


def test_a_killed_run_loses_nothing_that_had_finished(homcheck, write):
    write("block", "")
    with subprocess.Popen(["homcheck", *RESUME]) as process:
        eventually(lambda: "4" in written("calls"))
        process.kill()
    Path("block").unlink()
    shutil.copy("results.db", "copy.db")  # as a CI cache keeps it: without any file beside it
    resumed = homcheck(*("copy.db" if word == "results.db" else word for word in RESUME))
    assert written("calls") == list("1234456")
    assert reused(resumed, "mine") == [True] * 3 + [False] * 3
    assert essence(resumed) == essence(homcheck(*RUN))


def test_a_lack_of_memory_is_stored_only_if_the_limit_was_passed(homcheck, write):
    write(
        "mine.py",
        """
        import time
        def count(problem):
            if problem.size == 1:
                raise MemoryError
            held = b"x" * (150 << 20)
            time.sleep(60)
        """,
    )
    write("c.yaml", "cases: [{name: a, poset: A(n), for: {n: 1..2}}]")
    homcheck(*RESUME, "--memory", "120M")
    ran = homcheck(*RESUME, "--memory", "120M")
    assert [case["engines"][-1]["status"] for case in ran.cases] == ["out-of-memory"] * 2
    assert reused(ran, "mine") == [False, True]


def test_another_version_or_problem_is_counted_again(homcheck, write):
    homcheck(*RESUME)
    write("factor.py", "FACTOR = 4")
    ran = homcheck(*RESUME, "--engine-version", "mine=2")
    assert (ran.code, set(reused(ran, "mine")), set(reused(ran, "recursion"))) == (1, {False}, {True})
    write("c.yaml", "cases: [{name: renamed, poset: A1, expect: 5}, {name: a, poset: A1, where: xi(1) = 1}]")
    assert reused(homcheck(*RESUME), "recursion") == [True, False]


def test_our_own_edited_engine_is_counted_again(homcheck, write, monkeypatch):
    from homcheck.adapters import identity

    sources, extra = identity._sources(), Path(write("theorem.py", "one"))
    monkeypatch.setattr(identity, "_sources", lambda: sources | {("recursion", "theorem.py"): extra})
    homcheck(*RESUME)
    write("theorem.py", "two")
    assert set(reused(homcheck(*RESUME), "recursion")) == {False}


def test_an_added_engine_without_a_version_is_counted_again(homcheck):
    flags = ("--command", "shell=sh -c 'echo 3' {json}", "-k", "n=1")
    homcheck(*RESUME, *flags)
    ran = homcheck(*RESUME, *flags)
    assert (reused(ran, "shell"), reused(ran, "mine"), "--engine-version shell=" in ran.err) == (
        [False],
        [True],
        True,
    )


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("PRAGMA user_version = 2", "newer"),
        ("PRAGMA application_id = 0", "not a homcheck results file"),
        ("UPDATE results SET result = replace(result, '0x3', '0x4')", "damaged"),
        (None, "damaged"),
    ],
)
def test_a_damaged_or_newer_file_is_left_untouched(statement, message, homcheck):
    homcheck(*RESUME)
    path = Path("results.db")
    if statement:
        database = sqlite3.connect(path, isolation_level=None)
        database.execute(statement)
        database.close()
    else:
        path.write_bytes(path.read_bytes()[:5000])
    before = path.read_bytes()
    ran = homcheck(*RESUME)
    assert (ran.code, message in ran.err, path.read_bytes() == before) == (2, True, True)


def test_shards_are_disjoint_complete_and_stable(homcheck, write):
    def shards(last):
        write("c.yaml", f"cases: [{{name: a, poset: C(n), for: {{n: 1..{last}}}}}]")
        flags = ("--engines", "recursion", "--quorum", "1", "--json", "-")
        runs = (homcheck("run", "c.yaml", *flags, "--shard", f"{index}/3") for index in (1, 2, 3))
        return [[case["name"] for case in ran.cases] for ran in runs]

    assert sorted(shards(3)) == [["a[n=1]"], ["a[n=2]"], ["a[n=3]"]]
    assert homcheck("run", "c.yaml", "--shard", "4/4").code == 2
    few, more = shards(20), shards(30)
    assert sorted(name for shard in few for name in shard) == sorted(f"a[n={n}]" for n in range(1, 21))
    assert all(set(before) <= set(after) for before, after in zip(few, more, strict=True))


def test_a_total_is_made_of_an_engines_own_parts(homcheck, write):
    write("c.yaml", "cases: [{name: a, poset: C3^2}]")
    write(
        "mine.py",
        "import homcheck\ndef count(p):\n    if 1 in p.allowed[4]: return 1\n    raise homcheck.Unsupported",
    )
    flags = ("--engines", "cp", "--parts", "6")
    homcheck(*RESUME, *flags)
    engines = homcheck(*RESUME, *flags).engines
    assert [engines[name]["count"] for name in ("recursion", "cp", "mine")] == ["175", "175", None]
    assert engines["cp"]["reused"]
