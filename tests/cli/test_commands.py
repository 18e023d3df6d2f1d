import json
import subprocess
import sys
from pathlib import Path

import pytest


def test_count_prints_the_bare_integer(homcheck):
    ran = homcheck("count", "C3^3", "--where", "xi(i,i,i) = i")
    assert (ran.code, ran.out) == (0, "116211\n")
    assert ran.err.startswith("read as: xi(i,i,i) = i for i in 1..3\nconfirmed by")
    assert homcheck("count", "B3", "--target", "2", "--engine", "sat").out == "20\n"
    assert len(homcheck("count", "A9100").out) == 4343


def test_count_prints_nothing_unless_it_is_confirmed(homcheck, write):
    write("mine.py", "def count(problem): return 7")
    assert homcheck("count", "C2", "--engines", "sat,ganak")[:2] == (3, "")
    assert homcheck("count", "C2", "--target", "V", "--engine", "recursion")[:2] == (3, "")
    assert homcheck("count", "C2", "--function", "mine=mine:count")[:2] == (1, "")
    assert homcheck("count", "C2", "--command", "idle=sh -c 'echo s UNKNOWN' {json}")[:2] == (3, "")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("rnu", "Did you mean 'run'"),
        ("run nowhere.yaml", "nowhere.yaml: cannot be read"),
        ("run empty", "no case files"),
        ("run none.yaml", "no cases"),
        ("run square.yaml -k circle", "no case has 'circle'"),
        ("run square.yaml --tag slow", "no case has the tag"),
        ("run square.yaml --engines ,", "empty"),
        ("run square.yaml --require ganack", "Did you mean 'ganak'"),
        ("run square.yaml --quorum 0", "--quorum"),
        ("run square.yaml --timeout nan", "--timeout"),
        ("run square.yaml --memory 4", "--memory"),
        ("run square.yaml --shard 3/2", "--shard"),
        ("run square.yaml --json empty", "it is a folder"),
        ("run square.yaml --json r --html r", "another output"),
        ("run --json square.yaml", "replace a case file"),
        ("run square.yaml --resume square.yaml", "also an input"),
        ("run --update", "files of your own"),
        ("export square.yaml -o square.yaml", "also an input"),
        ("count", "no poset"),
        ("count nowhere.csv", "cannot be read"),
        ("count C3 --target -1", "negative"),
        ("count square.yaml --target 2", "its own target"),
        ("run square.yaml --elements a", "does not reach the posets of a case file"),
        ("count C2 --elements a,b", "P + A2"),
        ("count C2 --direction down", "dual(P)"),
        ("coefficients C(k) --for k=2 --direction down", "dual(P)"),
        ("count C2 --target posets/nowhere", "cannot be read"),
        ("count C2 --target 7/2", "leaves a remainder"),
        ("show C3 -o picture.png", ".svg or .dot"),
    ],
)
def test_bad_input_exits_2_before_anything_is_counted(arguments, message, homcheck, write, square):
    write("empty/notes.txt", "")
    write("none.yaml", "cases: []")
    before = Path(square).read_text()
    ran = homcheck(*arguments.split())
    assert (ran.code, ran.out, message in ran.err, Path(square).read_text()) == (2, "", True, before)


@pytest.mark.parametrize("flag", ["-k square", "--no-header", "--read-as edges"])
def test_a_flag_of_files_that_is_harmless_on_an_expression_only_warns(flag, homcheck):
    ran = homcheck("count", "C2", *flag.split())
    assert ran[:2] == (0, "6\n") and "no effect on an expression" in ran.err


def test_an_expression_wins_over_a_file_of_its_name(homcheck, write):
    write("C2", "a < b < c")
    for name, size, target in ("C2", 2, "2"), ("./C2", 3, "a < b < c"):
        shown = homcheck("show", name, "--target", name).out
        assert f"size: {size} points" in shown and f"target: {target}\n" in shown


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
def test_a_full_disk_gets_one_message(write):
    with open("/dev/full", "w") as full:
        ran = subprocess.run(["homcheck", "engines"], stdout=full, stderr=subprocess.PIPE, text=True)
    (message,) = ran.stderr.splitlines()
    assert ran.returncode == 1 and message.startswith("error: the output is incomplete")


def test_a_missing_library_is_handled(homcheck, write, square, monkeypatch):
    monkeypatch.setattr("homcheck.adapters.registry._installed", lambda library: library != "pyganak")
    write("c.yaml", "cases: [{name: a, poset: C1, engines: [ganak, cp, recursion]}]")
    assert "not installed" in homcheck("engines").out
    assert "ganak" not in homcheck("run", square, "--json", "-").engines
    assert homcheck("run", "c.yaml", "--json", "-").engines["ganak"]["status"] == "unsupported"
    assert "pip install pyganak" in homcheck("run", square, "--engines", "ganak").err


@pytest.mark.parametrize(
    ("arguments", "needed"), [("--help", ""), ("validate square.yaml", "yaml"), ("count C3^3", "psutil")]
)
def test_a_command_imports_only_the_libraries_that_it_needs(arguments, needed, square):
    script = f"import sys, homcheck.cli; homcheck.cli.invoke({arguments.split()}); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    slow = {"numpy", "numba", "ortools", "pysat", "networkx", "rich", "distributed", "yaml", "psutil"}
    assert "click" in modules and slow & set(modules) == set(needed.split())


def test_a_count_that_no_family_could_confirm_is_given_up(homcheck):
    ran = homcheck("count", "B8", "--json")
    statuses = {engine["name"]: engine["status"] for engine in json.loads(ran.out)["engines"]}
    assert ran.code == 3 and statuses["sat"] == "skipped" and "timeout" not in statuses.values()
    assert "Try a smaller instance" in ran.err


@pytest.mark.parametrize("command", ["count", "extensions", "polynomial", "coefficients", "list", "sample"])
def test_the_reading_is_said_back_when_it_adds_something(command, homcheck):
    ran = homcheck(command, "C2 x C2", "--where", "xi(1,i) <= xi(i,1)", "--where", "xi(1,1) < xi(2,2)")
    assert (ran.code, "read as: xi(1,i) <= xi(i,1) for i in 1..2\n" in ran.err) == (0, True)
    assert "read as" not in homcheck(command, "C2 x C2", "--where", "xi(1,1) < xi(2,2)").err


def test_a_long_reading_is_cut_short_and_the_html_report_has_it_whole(homcheck, write):
    where = "; ".join(["xi(i) <= 2"] * 20)
    err = homcheck("count", "C2", "--where", where, "--by", "xi(top)").err
    assert "… (`homcheck show --explicit` prints it all)\n" in err
    write("c.yaml", f"cases: [{{name: a, poset: C2, where: '{where}', by: xi(top)}}]")
    assert homcheck("run", "c.yaml", "--html", "r.html").code == 0
    page = Path("r.html").read_text()
    assert (page.count("read as: xi(i) &lt;= 2 for i in 1..2"), "read as: by xi(2)" in page) == (20, True)
    assert "the plain evaluator agrees on a sample of " in page
