"""A warning reaches every reader once, and can be made an error."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import homcheck as api

SLIP = "cases:\n  - name: slip\n    for: {n: 1..3}\n    poset: C(n)\n    where: xi(1) in {0, 1}\n"
FAST = ("--engines", "recursion", "--quorum", "1")
COMMANDS = [("validate",), ("run", *FAST), ("count", "-k", "n=2", *FAST), ("export", "-k", "n=2"), ("show",)]


@pytest.fixture(autouse=True)
def slip(write):
    write("c.yaml", SLIP)


@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: words[0])
def test_every_command_warns_once_and_can_refuse(words, homcheck, write):
    ran = homcheck(*words, "c.yaml")
    assert (ran.code, ran.err.count("warning: "), "warning: c.yaml:5: " in ran.err) == (0, 1, True)
    for flag in "--strict", "--warnings-as-errors":
        ran = homcheck(*words, "c.yaml", flag)
        assert (ran.code, ran.out, "error: c.yaml:5: " in ran.err) == (2, "", True)
    write("pyproject.toml", "[tool.homcheck]\nstrict = true")
    assert [homcheck(*words, "c.yaml", *flags).code for flags in [(), ["--no-strict"]]] == [2, 0]


def test_an_expression_warns_too(homcheck):
    words = ("count", "C2", "--where", "xi(1) in {0, 1}", *FAST)
    ran = homcheck(*words)
    assert (ran.out, ran.err.count("warning: "), homcheck(*words, "--strict")[:2]) == ("3\n", 1, (2, ""))


def test_validate_lists_every_warning_beside_the_errors(homcheck, write):
    write("d.yaml", SLIP + "  - {name: bad, poset: C2, where: xi(9) = 1}\n")
    ran = homcheck("validate", "c.yaml", "d.yaml")
    assert (ran.code, ran.err.count("warning: "), ran.err.count("error: ")) == (2, 2, 1)
    assert homcheck("validate", "c.yaml", "d.yaml", "--strict").err.count("error: ") == 3


def test_every_report_has_it(homcheck, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    ran = homcheck("run", "c.yaml", *FAST, "--json", "r.json", "--junit", "r.xml", "--html", "r.html")
    (warning,) = json.loads(Path("r.json").read_text())["warnings"]
    assert (warning["file"], warning["line"], "1 warning" in ran.out) == ("c.yaml", 5, True)
    assert ElementTree.parse("r.xml").findtext("*/system-err").startswith("warning: c.yaml:5: ")
    assert Path("r.html").read_text().count("warning: c.yaml:5: ") == 1
    assert ran.err.count("::warning file=c.yaml,line=5,") == 1


def test_in_python_it_is_a_python_warning():
    with pytest.warns(api.InputWarning) as caught:
        assert all(api.run("c.yaml", engines="recursion", quorum=1))
    assert [(warning.message.file, warning.message.line) for warning in caught] == [("c.yaml", 5)]
