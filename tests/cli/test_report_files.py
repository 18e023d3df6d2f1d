"""No report is green when the exit code is not 0."""

import errno
import json
import os
import subprocess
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


@pytest.mark.parametrize(
    "line",
    ["--strict run square.yaml", "rnu square.yaml", "square.yaml", "run --bogus -h", "run nowhere -k -h"],
)
def test_a_line_that_is_wrong_before_its_command_too(line, homcheck):
    assert (homcheck(*line.split(), *REPORTS).code, signs()) == (2, (2, True, True))


def test_a_report_that_a_later_flag_replaces_does_not_stay_green(homcheck, square):
    assert homcheck("run", square, *FAST, *REPORTS, "--json", "s.json").code == 0
    assert signs() == (None, False, False)


def test_another_command_leaves_them_alone(homcheck):
    assert (homcheck("count", "--json", "r.json").code, signs()) == (2, (0, False, False))


def test_with_no_room_they_are_emptied_and_the_failures_are_printed(homcheck, write, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    ran = homcheck("run", write("c.yaml", "cases: [{name: a, poset: C2, expect: 7}]"), *FAST, *REPORTS)
    assert (ran.code, "MISMATCH a" in ran.out, "Make room" in ran.err) == (2, True, True)
    assert [path.read_text() for path in Path().glob("r.*")] == [""] * 3


def test_under_a_limit_on_the_size_of_files(write):
    write("c.yaml", "cases: [{name: a, for: {n: 1..20}, poset: C(n), expect: 7}]")
    line = f"ulimit -f 1; PYTHONDONTWRITEBYTECODE=1 homcheck run c.yaml {' '.join(FAST + REPORTS)}"
    ran = subprocess.run(line, shell=True, capture_output=True, text=True)
    assert ran.returncode == 2 and "MISMATCH a[n=20]" in ran.stdout and "File too large" in ran.stderr
    assert [path.read_text() for path in Path().glob("r.*")] == [""] * 3


@pytest.mark.parametrize("more", [[], ["--html", "-"]])
def test_a_closed_pipe_loses_no_work_and_is_no_mismatch(more, write):
    write("c.yaml", "cases: [{name: a, poset: C2}]")
    reading, writing = os.pipe()
    os.close(reading)
    words = ["homcheck", "run", "c.yaml", "--engines", "split,recursion", "--update", *REPORTS[:3], *more]
    code = subprocess.call(words, stdout=writing, stderr=writing)
    os.close(writing)
    assert (code, signs(), "expect: 6" in Path("c.yaml").read_text()) == (0, (0, False, False), True)


def test_any_other_refusal_of_the_system_is_one_line(square):
    line = f"homcheck run {square} {' '.join(FAST + REPORTS)} 1< /dev/null"
    ran = subprocess.run(line, shell=True, capture_output=True, text=True)
    assert ran.stderr.startswith("error: the system stopped the command") and ran.stderr.count("\n") == 1
    assert (ran.returncode, signs()) == (1, (1, True, True))
