"""The ending of a run on a terminal."""

import shlex

import pytest
from outcomes import outcome
from rich.cells import cell_len

from homcheck.reports import tallies, terminal
from homcheck.reports.report import Report


@pytest.mark.parametrize("width", [20, 40, 80])
def test_a_passing_run_fits_the_screen(width):
    said = {f"engine-{n}": 6 for n in range(30)} | {"cp": "timeout: x", "sat": "skipped: y"}
    outcomes = [outcome(file=f"{'漢字/##[' * n}.yaml", **said) for n in range(60)]
    lines = list(terminal.render(Report(outcomes, 0), 1234.5, width, False, None))
    assert len(lines) <= 34 and max(map(cell_len, lines)) <= width
    assert "… 48 more" in lines and not any("##[" in line for line in lines)


def test_a_failure_is_given_in_full_with_a_command_that_can_be_pasted():
    words = ["homcheck", "explain", "c.yaml", "-k", "it's a name", "--engines", "lattice,split"]
    report = Report([outcome(lattice=10**90, split=7)], 1)
    text = "\n".join(terminal.render(report, 1, 30, False, lambda _: words))
    assert str(10**90) in text
    assert shlex.split(text.partition("cause:")[2].partition("\n\n")[0].replace("\\\n", "")) == words


def test_a_family_is_tallied_once_for_each_case():
    outcomes = [
        outcome(ganak=6, sat="skipped: x", cp="timeout: x"),
        outcome(ganak=6, sat="crashed: x", cp=7),
        outcome(ganak="unsupported: x", sat="skipped: x", cp=6),
    ]
    assert [row[:-1] for row in tallies.by_family(outcomes)] == [
        ["family", "counted", "differs", "crashed", "stopped", "declined"],
        ["sat", "2", "1", "1", "0", "1"],
        ["cp", "2", "1", "0", "1", "0"],
    ]
