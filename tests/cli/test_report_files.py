"""No report is green when the exit code is not 0."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

FAST = ("--engines", "recursion", "--quorum", "1")
REPORTS = ("--json", "r.json", "--junit=r.xml", "--html", "r.html")


def signs():
    root = ElementTree.parse("r.xml").getroot()
    return (
        json.loads(Path("r.json").read_text())["exit_code"],
        int(root.get("failures")) + int(root.get("errors")) > 0,
        "FAILED" in Path("r.html").read_text(),
    )


@pytest.fixture(autouse=True)
def green(homcheck, square):
    homcheck("run", square, *FAST, *REPORTS)
    assert signs() == (0, False, False)


def test_bad_input_turns_the_last_reports_red(homcheck, write):
    earlier = {name: Path(name).read_bytes() for name in ("r.json", "r.xml", "r.html")}
    write("bad.yaml", "cases: [{name: a, poset: Q}]")
    for words in (
        "bad.yaml",
        "nowhere",
        "--bogus",
        "--quorum 0",
        "--seed x",
        "--require no",
        "square.yaml -k no",
    ):
        for name, content in earlier.items():
            write(name, content)
        assert (homcheck("run", *words.split(), *REPORTS).code, signs()) == (2, (2, True, True)), words


def test_they_are_red_while_the_run_lasts_and_after_an_interrupt(homcheck, square, monkeypatch):
    def interrupted(*_):
        assert signs() == (None, True, True)
        raise KeyboardInterrupt

    monkeypatch.setattr("homcheck.runner.runner.Runner.run", interrupted)
    assert (homcheck("run", square, *REPORTS).code, signs()) == (130, (130, True, True))


def test_a_late_error_keeps_the_results(homcheck, write):
    write("c.yaml", "cases: [{name: a, poset: C2}]")
    edits = "mine=sh -c 'echo >> c.yaml; echo 6' {json}"
    ran = homcheck("run", "c.yaml", *FAST, "--command", edits, "--update", *REPORTS)
    assert (ran.code, signs()) == (2, (2, True, True))
    assert json.loads(Path("r.json").read_text())["cases"][0]["count"] == "6"


def test_help_and_other_files_are_left_alone(homcheck, write):
    homcheck("run", *REPORTS, "--help")
    assert signs() == (0, False, False)
    write("poset.json", "[[1, 2]]")
    assert homcheck("run", "nowhere", "--json", "poset.json").code == 2
    assert Path("poset.json").read_text() == "[[1, 2]]"
