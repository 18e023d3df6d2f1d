"""The examples of the help texts, and completion in a shell."""

import shlex
import subprocess
from pathlib import Path

import pytest

from homcheck.cli import group
from homcheck.cli.examples import EXAMPLES


@pytest.mark.parametrize("name", ["", *group.list_commands(None)])
def test_a_help_text_begins_with_examples(name, homcheck):
    _, _, heading, *lines = homcheck(*name.split(), "--help").out.splitlines()
    assert heading.strip() == "Examples:"
    for words, line in zip(EXAMPLES[name], lines, strict=False):
        assert line.startswith(f"    homcheck {words} ") and len(line) <= 80
        assert words.startswith(name)


@pytest.mark.parametrize("words", dict.fromkeys(words for table in EXAMPLES.values() for words in table))
def test_an_example_runs(words, homcheck, write):
    write("cases.yaml", "cases: [{name: square, poset: C2 x C2, engines: [lattice, split]}]")
    write("order.csv", "lower,upper\na,b\na,c\n")
    name, *arguments = shlex.split(words.partition(" > ")[0])
    if name in ("fuzz", "explain"):  # these would start every engine
        assert group.get_command(None, name).make_context(name, arguments).args == []
    else:
        ran = homcheck(name, *arguments)
        assert (ran.code, "warning" in ran.err) == (0, False), ran.err


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("co", "count coefficients"),
        ("count --up", "--up-to"),
        ("count --engines lattice,re", "lattice,recursion"),
        ("count --engine m", "mine"),
        ("run --without ", "mine"),
        ("count B3 --target nowhere.csv --up-to con", "conjugation"),
        ("count --up-to duality,coordinates-on-points-", "duality,coordinates-on-points-and-values"),
        ("list V --format ", "text csv json"),
        ("export V --format js", "json json2"),
        ("show --read-as graphm", "graphml"),
        ("run --json old.json ca", "file,ca"),
        ("nonsense --x", ""),
    ],
)
def test_completion(line, offered, homcheck, write, monkeypatch, capsys):
    write("pyproject.toml", '[tool.homcheck]\nfunction = {mine = "mine:count"}')
    write("old.json", report := '{"version": 1, "exit_code": 0}')
    monkeypatch.setenv("_HOMCHECK_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", f"homcheck {line}")
    monkeypatch.setenv("COMP_CWORD", str(len(line.split(" "))))
    with pytest.raises(SystemExit):
        homcheck()
    out, err = capsys.readouterr()
    assert (out.replace("plain,", "").split(), err) == (offered.split(), "")
    assert Path("old.json").read_text() == report


def test_bash_completes_after_the_line_that_the_help_gives(homcheck):
    (line,) = (line for line in homcheck("--help").out.splitlines() if line.startswith("    bash "))
    script = f"""{line.removeprefix("    bash ")}
    COMP_WORDS=(homcheck count --engine la) COMP_CWORD=3
    _homcheck_completion homcheck; echo "${{COMPREPLY[@]}}"
    """
    assert subprocess.run(["bash", "-c", script], capture_output=True, text=True).stdout == "lattice\n"
