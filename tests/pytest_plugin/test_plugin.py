import runpy
import subprocess
import sys
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from homcheck import pytest_plugin

CASES = "cases:\n  - {name: good, poset: C(k), for: {k: 1..2}}\n  - {name: bad, poset: C2, expect: 7}\n"
ON = ("--homcheck", "--homcheck-engines=recursion,split")


@pytest.fixture
def session(write, monkeypatch):
    """Other installed plugins would only make it slow to start."""
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    monkeypatch.setenv("PYTEST_PLUGINS", "homcheck.pytest_plugin,xdist.plugin")
    write("cases/c.yaml", CASES)

    def session(*arguments):
        words = [sys.executable, "-m", "pytest", "-q", "--assert=plain", *arguments]
        ran = subprocess.run(words, capture_output=True, text=True)
        return ran.returncode, ran.stdout + ran.stderr

    return session


def test_a_test_for_each_case(session, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    code, output = session(*ON, "-n", "2")
    assert (code, "1 failed, 2 passed" in output, "expect: 7" in output) == (1, True, True)
    assert "\n::error file=cases/c.yaml,line=3," in output
    code, output = session(*ON, "-k", "good")
    assert (code, "2 passed, 1 deselected" in output) == (0, True)


@pytest.mark.parametrize("workers", ["0", "1"])
def test_an_idle_engine_fails_the_session(workers, session):
    declines = "--homcheck-command=mine=sh -c 'echo s UNKNOWN' {json}"
    code, output = session(*ON, "-k", "good", "-n", workers, declines, "--junitxml=r.xml")
    assert (code, "mine counted no case" in output, "1 failed, 2 passed" in output) == (1, True, True)
    assert ElementTree.parse("r.xml").find("testsuite").get("failures") == "1"


def test_it_has_the_cases_and_the_project_that_run_has(session, write, homcheck):
    write("tox.ini", "[pytest]")
    write("sub/pyproject.toml", "[tool.homcheck]\ncommand = {mine = \"sh -c 'echo 7' {json}\"}")
    for name in "X.YAML", "build/x.yaml", "dist/deep/y.yml", ".hidden/z.yaml":
        write(f"sub/cases/{name}", "cases: [{name: 'x ##[error]boom', poset: C2}]")
    assert "3 mismatch" in homcheck("run", "sub/cases", "--engines", "recursion").out
    code, output = session(*ON, "sub/cases")
    assert (code, "3 failed" in output, "##[" in output) == (1, True, False)
    write("node_modules/other.yaml", "not: ours")
    write("venv/pyvenv.cfg", "")
    write("venv/lib/bundled.yaml", CASES)
    assert "2 tests collected" in session(*ON, "--co", "--ignore=cases", "--ignore=sub/cases/dist")[1]


def test_a_warning_is_shown_once_and_can_be_an_error(session, write):
    write("cases/c.yaml", "cases:\n  - {name: a, for: {n: 1..3}, poset: C(n), where: xi(1) = 0}")
    code, output = session(*ON, "-n", "1", "--junitxml=r.xml")
    (recorded,) = ElementTree.parse("r.xml").findall("testsuite/properties/property")
    assert recorded.get("value").startswith("warning: cases/c.yaml:2: ")
    assert (code, output.count("warning: cases/c.yaml:2: ")) == (0, 1)
    assert session(*ON, "--homcheck-strict")[0] == 2
    write("pyproject.toml", "[tool.homcheck]\nwarnings-as-errors = true")
    assert session(*ON)[0] == 2


def test_a_path_puts_no_command_into_the_log(session, write):
    write("odd/##[group]a/##[error]b.yaml", "cases: [{name: bad, poset: C2, expect: 7}]")
    code, output = session(*ON, "odd", "-vvv")
    assert (code, "[error]b.yaml::bad" in output, "##[" in output) == (1, True, False)
    write("odd/##[error]c.yaml", "case: []")
    code, output = session(*ON, "odd", "--co", "-v")
    assert (code, "[group]a" in output, "[error]c.yaml" in output, "##[" in output) == (2, True, True, False)


def test_an_old_pytest_hears_of_it_only_when_it_is_switched_on(monkeypatch):
    old = SimpleNamespace(__version__="6.2.5", UsageError=pytest.UsageError)
    monkeypatch.setitem(sys.modules, "pytest", old)
    configure = runpy.run_path(pytest_plugin.__file__)["pytest_configure"]
    configure(SimpleNamespace(getoption=lambda name, default: False))
    with pytest.raises(pytest.UsageError, match="needs pytest 7"):
        configure(SimpleNamespace(getoption=lambda name, default: True))


def test_a_session_without_cases_fails(session, write):
    write("tests/test_other.py", "def test_other(): assert 1 + 1 == 2")
    code, output = session(*ON, "tests")
    assert (code, "no case ran" in output) == (1, True)


def test_a_bad_file_is_a_collection_error(session, write):
    write("cases/c.yaml", "case: []")
    code, output = session(*ON)
    assert (code, "Did you mean 'cases'" in output, "Traceback" in output) == (2, True, False)


def test_switched_off_it_does_and_imports_nothing(session, write, monkeypatch):
    monkeypatch.delenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD")
    monkeypatch.delenv("PYTEST_PLUGINS")
    ours = "sorted(name for name in sys.modules if name.startswith('homcheck'))"
    write("test_it.py", f"import sys\ndef test_it(): assert {ours} == ['homcheck', 'homcheck.pytest_plugin']")
    code, output = session()
    assert (code, "1 passed" in output) == (0, True)


@pytest.mark.parametrize("flag", ["--fixtures", "--setup-plan"])
def test_only_showing_is_no_failure(flag, session):
    code, output = session(*ON, flag)
    assert (code, "no case ran" in output) == (0, False)


def test_a_second_value_is_refused(session):
    code, output = session(*ON, "--homcheck-timeout=5", "--homcheck-timeout=6")
    assert (code, "--homcheck-timeout takes one value" in output) == (4, True)


def test_the_cases_that_a_counter_did_not_see_are_named(session, write):
    write("cases/c.yaml", "cases: [{name: seen, poset: C2}, {name: other, poset: C2, target: V}]")
    mine = "--homcheck-command=mine=sh -c 'echo 6' {json}"
    code, output = session(*ON, "--homcheck-engines=lattice", mine, "--junitxml=r.xml")
    line = "mine did not see 1 case, which version 1 of the problem cannot state: cases/c.yaml::other."
    assert (code, line in output) == (0, True)
    assert ElementTree.parse("r.xml").find(".//property").get("value").startswith(line)
