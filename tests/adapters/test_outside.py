import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from processes import eventually, gone, written

from homcheck import Unsupported
from homcheck.adapters.command import run_command
from homcheck.adapters.outside import command_engine
from homcheck.adapters.printed_count import BadAnswer, read_answer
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


@pytest.mark.parametrize(
    ("output", "code", "count"),
    [
        ("c o hello\ns SATISFIABLE\nc s log10-estimate 1.3\nc s exact arb int 20\nc done", 10, 20),
        ("s UNSATISFIABLE\nc s exact arb int 0", 20, 0),
        ("s mc 20\r\n", 0, 20),
        ("c\ns SATISFIABLE\nc s type mc\nc s log10-estimate 1.3\nc s exact quadruple int 20", 0, 20),  # d4
        ("c Final time: 0.0002\nc\ns 20\n", 0, 20),  # d4 outside its competition mode
        ("cache miss rate 0%\n\n# solutions \n20\n# END\n\ntime: 0.005s\n\n", 0, 20),  # sharpSAT
        ("c s exact arb int 20\nc s pac guarantees epsilon: 0 delta: 1.2e-30", 0, 20),  # Ganak
        ("c s exact arb int              20\nc seconds   0.1", 0, 20),  # DPMC
        ("thinking\n20\n\n", 0, 20),
        ("1" + "0" * 5000, 0, 10**5000),
    ],
    ids=range(10),
)
def test_answers(output, code, count):
    assert read_answer(output, code) == count


@pytest.mark.parametrize(
    ("output", "code"),
    [
        *((output, 0) for output in ("", "20\ndone", "-20", "20.0", "2e1", "٢٠", "s mc 1\ns mc 2")),
        *(("c s approx arb int 20\n20", 0), ("c s exact double float 20", 0), ("s mc 20\ns UNKNOWN", 0)),
        ("c [appmc] Number of solutions is: 40*2**5*1\ns SATISFIABLE\ns mc 1280", 0),  # ApproxMC
        ("c s exact arb int 20\nc s pac guarantees epsilon: 0.8 delta: 0.2", 0),
        *(("s mc 1.04858e+06", 0), ("c s exact quadruple int 1.2e+60", 0), ("s 20.000000", 0)),
        *(("s 20\ns 21", 0), ("s 20\n21", 0), ("# solutions\n20\ntime: 1s", 0), (" TIMEOUT !", 0)),
        *(("20", 1), ("20", -11), ("s mc 20", 20)),
    ],
)
def test_what_is_no_answer(output, code):
    with pytest.raises(BadAnswer):
        read_answer(output, code)


def test_unknown_declines():
    with pytest.raises(Unsupported):
        read_answer("s UNKNOWN", 0)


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


def test_defaults_from_pyproject_and_their_precedence(homcheck, write, monkeypatch):
    write("mine.py", "def count(problem): return 3")
    write("pyproject.toml", '[tool.homcheck]\nengines = ["cp"]\nquorum = 3\nfunction = {mine = "mine:count"}')
    write("sub/c.yaml", "cases: [{name: a, poset: C1}, {name: b, poset: C1, engines: [sat], quorum: 2}]")
    monkeypatch.chdir("sub")

    def found(*flags):
        cases = homcheck("run", "c.yaml", "--json", "-", *flags).cases
        return [(case["verdict"], *(engine["name"] for engine in case["engines"])) for case in cases]

    assert found() == [("unconfirmed", "cp", "mine"), ("confirmed", "sat", "mine")]
    assert found("--engines", "recursion", "--quorum", "2") == [("confirmed", "recursion", "mine")] * 2
    assert homcheck("count", "C2", "--engines", "cp,sat", "--quorum", "2")[:2] == (0, "6\n")
    assert homcheck("count", "C2", "--engine", "mine").out == "3\n"
    write("../pyproject.toml", "[tool.homcheck]\n\ntimeuot = 3")
    assert "pyproject.toml:3: unknown key 'timeuot'" in homcheck("run", "c.yaml").err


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
