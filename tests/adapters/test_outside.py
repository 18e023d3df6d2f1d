import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from processes import eventually, gone, written

from homcheck.adapters.command import run_command
from homcheck.adapters.outside import command_engine
from homcheck.adapters.printed_count import BadAnswer
from homcheck.model import Budget
from homcheck.notation import parse_problem

CNF_COUNTER = """
import itertools, sys
lines = open(sys.argv[1]).read().splitlines()
assert "c t mc" in lines
(variables, number), = [map(int, line.split()[2:]) for line in lines if line.startswith("p cnf")]
clauses = [[int(word) for word in line.split()[:-1]] for line in lines if line[0] not in "cp"]
assert len(clauses) == number
models = itertools.product([False, True], repeat=variables)
count = sum(all(any(m[abs(x) - 1] == (x > 0) for x in c) for c in clauses) for m in models)
print("c s exact arb int", count)
"""


def run(homcheck, file, *flags):
    return homcheck("run", file, "--engines", "recursion", "--json", "-", *flags)


def test_a_cnf_counter_joins_the_sat_family(homcheck, write, square):
    added = ("--command", f"mine=python {shlex.quote(write('my counter.py', CNF_COUNTER))} {{cnf}}")
    ran = run(homcheck, square, *added)
    assert (ran.code, ran.engines["mine"]["family"], ran.engines["mine"]["count"]) == (0, "sat", "20")
    assert homcheck("run", square, "--engines", "sat", *added).code == 3


def test_the_json_problem_is_the_exported_one_and_has_no_expect(homcheck, write):
    write(
        "c.yaml",
        "cases: [{name: a, poset: Lambda, where: [xi(top) = 3, xi(left) + xi(right) = 3], expect: 2}]",
    )
    ran = run(
        homcheck, "c.yaml", "--engines", "cp", "--command", "mine=sh -c 'cp $0 got.json; echo 2' {json}"
    )
    assert (ran.code, ran.engines["mine"]["family"]) == (0, "mine")
    assert homcheck("export", "c.yaml", "--format", "json").out == Path("got.json").read_text()
    assert json.loads(Path("got.json").read_text()) == {
        "version": 1,
        "size": 3,
        "covers": [[0, 2], [1, 2]],
        "target": 3,
        "surjective": False,
        "allowed": [[1, 2, 3], [1, 2, 3], [3]],
        "pairs": [{"points": [0, 1], "allowed": [[1, 2], [2, 1]]}],
    }


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("echo 20 {json}; touch shell", "printed no count"),
        ("sh -c 'echo 20; echo last words >&2; exit 3' {json}", "exited with code 3\n| 20\n| last words"),
        ("yes {json}", "printed more than"),
    ],
)
def test_a_bad_command_is_a_crash_with_its_tail(line, reason, homcheck, square):
    ran = run(homcheck, square, "--command", f"mine={line}")
    assert (ran.code, ran.engines["mine"]["status"]) == (1, "crashed")
    assert reason in ran.engines["mine"]["reason"]
    assert not Path("shell").exists()


def test_a_commands_daemon_is_ended(homcheck, square):
    ran = run(homcheck, square, "--command", "mine=sh -c 'setsid sleep 600 & echo $! > pid; echo 20' {json}")
    assert ran.code == 0
    eventually(lambda: gone(written("pid")[0]), seconds=20)


@pytest.mark.parametrize(
    ("flag", "definition", "message"),
    [
        ("--command", "mine=./nowhere {cnf}", "no program"),
        ("--command", "mine=echo 20", "exactly one of"),
        ("--command", "mine=echo {json} {json2}", "exactly one of"),
        ("--engine-version", "cp=1", "for an added engine"),
        ("--engine-version", "mine=", "is empty"),
        ("--without", "cp", "for an added engine"),
        ("--command", "echo {cnf}", "engine's name"),
        ("--command", "sat=echo {cnf}", "two engines named"),
        ("--function", "mine=nowhere:count", "cannot be loaded"),
        ("--function", "mine=mine.py:count", "module:callable"),
    ],
)
def test_bad_definitions(flag, definition, message, homcheck, square):
    ran = run(homcheck, square, flag, definition)
    assert (ran.code, message in ran.err) == (2, True)


def test_an_exit_code_is_seen_under_a_parent_that_ignores_sigchld(write):
    script = """
        import signal, homcheck
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        commands = {"mine": "sh -c 'echo 6; exit 7' {json}"}
        outcome = homcheck.check("C2", engines="recursion", commands=commands)
        print(outcome.verdict, outcome.results[1].reason)
    """
    ran = subprocess.run([sys.executable, write("script.py", script)], capture_output=True, text=True)
    assert ran.stdout.startswith("error exited with code 7")


def test_each_call_is_read_from_its_own_output(tmp_path):
    def call(script):
        engine = command_engine(f"mine=sh -c {shlex.quote(script)} {{json}}", str(tmp_path))
        return run_command(engine, parse_problem("C1"), Budget())

    late = "(trap '' PIPE; until [ -e second ]; do sleep 0.01; done; echo s mc 1; touch done) &"
    assert call(f"{late} echo s mc 3") == 3
    assert call("touch second; until [ -e done ]; do sleep 0.01; done; echo 4 > /dev/stdout") == 4
    with pytest.raises(BadAnswer, match="printed no count"):
        call("true")
