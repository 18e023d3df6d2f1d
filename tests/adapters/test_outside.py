import json
import shlex
from pathlib import Path

import pytest
from processes import eventually, gone, written

from homcheck import Unsupported
from homcheck.adapters.answers import BadAnswer, read_answer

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
        ("thinking\n20\n\n", 0, 20),
        ("1" + "0" * 5000, 0, 10**5000),
    ],
    ids=range(5),
)
def test_answers(output, code, count):
    assert read_answer(output, code) == count


@pytest.mark.parametrize(
    ("output", "code"),
    [
        *((output, 0) for output in ("", "20\ndone", "-20", "20.0", "2e1", "٢٠", "s mc 1\ns mc 2")),
        *(("c s approx arb int 20\n20", 0), ("c s exact double float 20", 0), ("s mc 20\ns UNKNOWN", 0)),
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


def test_a_package_offers_an_engine(write, square, monkeypatch):
    import subprocess

    write("site/plug.py", "def count(problem): return 21")
    write("site/plug-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: plug\nVersion: 1\n")
    write("site/plug-1.dist-info/entry_points.txt", "[homcheck.engines]\nplugged = plug:count\n")
    monkeypatch.setenv("PYTHONPATH", "site")
    ran = subprocess.run(
        ["homcheck", "run", square, "--engines", "plugged,cp"], capture_output=True, text=True
    )
    assert (ran.returncode, "plugged: 21" in ran.stdout) == (1, True)
