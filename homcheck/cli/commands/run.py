"""homcheck run"""

import functools
import re
import sys
import time
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace

import click

from homcheck.casefiles.case import Case
from homcheck.casefiles.discovery import SUFFIXES
from homcheck.casefiles.selection import Selection
from homcheck.casefiles.suite import Suite, load_suite
from homcheck.cli import input_warnings
from homcheck.cli.cross_check import cross_check, seed_option, spot_checks_option
from homcheck.cli.options import (
    ENGINE_FLAGS,
    given_flags,
    noting_versions,
    parsed,
    project_options,
    reading_options,
)
from homcheck.cli.output import has_colour, note, say, say_fitted, say_verbatim, terminal_width
from homcheck.cli.report_files import Files, write_reports
from homcheck.files import check_outputs
from homcheck.model import InputError
from homcheck.model.errors import quote, warn
from homcheck.posetfiles import Reading
from homcheck.reports import github, text, wording
from homcheck.reports.escaping import one_line
from homcheck.reports.report import Report
from homcheck.runner.gate import Gate
from homcheck.runner.project import Projects
from homcheck.runner.runner import Runner
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import Outcome

_MOST_NOTES = 2


def _shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"\s*([0-9]{1,9})\s*/\s*([0-9]{1,9})\s*", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise InputError(f"{quote(text)} is not I/N with I from 1 to N", "Write one such as 2/4.")
    return int(match[1]), int(match[2])


@click.command()
@click.argument("paths", nargs=-1, metavar="[PATH]...")
@click.option("-k", "keyword", metavar="TEXT", help="Only cases with TEXT in their name; =NAME for one case.")
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Only cases with one of these tags.")
@parsed("--shard", by=_shard, metavar="I/N", help="Only the I-th of N stable parts of the cases.")
@click.option("-v", "--verbose", is_flag=True, help="On a terminal too, print a row for each case.")
@project_options
@click.option("--quick", is_flag=True, help="Stop each case at its quorum; added engines still run.")
@spot_checks_option
@seed_option
@click.option("--json", metavar="FILE|-", help="Write the results as JSON.")
@click.option("--junit", metavar="FILE", help="Write them as JUnit XML.")
@click.option("--html", metavar="FILE", help="Write them as one web page.")
@click.option("--update", is_flag=True, help="Fill in each missing `expect` that two families confirm.")
@reading_options
def run(
    paths: tuple[str, ...],
    keyword: str | None,
    tags: tuple[str, ...],
    shard: tuple[int, int] | None,
    verbose: bool,
    projects: Projects,
    quick: bool,
    spot_checks: int,
    seed: int,
    update: bool,
    reading: Reading,
    **reports: str | None,
) -> int:
    """Count the cases of files or folders, and cross-check them.

    Without a PATH, the bundled cases that are not tagged slow. A poset file gives a case for each of its
    posets, and - reads one from standard input.
    """
    started = time.monotonic()
    if update and (not paths or "-" in paths):
        raise InputError("--update needs files of your own", "Name them.")
    tags = tuple(tag.strip() for listed in tags for tag in listed.split(","))
    known = projects.known if paths else projects.known()
    suite = load_suite(paths, known, Selection(keyword, tags, shard), reading, blank_expect=update)
    if update and not suite.files:
        warn("--update has no effect, since a poset file holds no `expect`", "Name a case file.")
    for name in suite.files if paths else ():
        projects.check_reach(name)
    groups = projects.divide(suite.cases) if paths else [(projects.settings(), suite.cases)]
    files = {f"--{kind}": file for kind, file in reports.items() if file is not None}
    _check_outputs(files, groups[0][0].resume, suite)
    _print_notes(list(suite.notes.values()), verbose)
    by_case, gates = _check(groups, quick, spot_checks, seed)
    report = Report.of([by_case[case] for case in suite.cases], gates, input_warnings.shown)
    # The callbacks run last to first, and each runs even if one before it has found no room to write.
    with ExitStack() as outputs:
        if update:
            outputs.callback(_update, suite, report.outcomes, projects)
        outputs.callback(_print, report, suite, "-" in files.values(), verbose, time.monotonic() - started)
        outputs.callback(write_reports, files, report)
    return report.exit_code or 0


def _check(
    groups: Sequence[tuple[Settings, list[Case]]], quick: bool, spot_checks: int, seed: int
) -> tuple[dict[Case, Outcome], list[Gate]]:
    """Each project's cases run with its settings, and pass through its gate."""
    by_case, gates = dict[Case, Outcome](), list[Gate]()
    for settings, cases in groups:
        with Runner(replace(noting_versions(settings), quick=quick)) as runner:
            outcomes = cross_check(cases, runner, spot_checks, seed)
        by_case.update(zip(cases, outcomes, strict=True))
        gates.append(Gate(settings, outcomes))
    return by_case, gates


def _check_outputs(files: Files, resume: str | None, suite: Suite) -> None:
    for file in files.values():
        if file.lower().endswith(SUFFIXES):  # `run --json cases.yaml` has forgotten the report's name
            raise InputError("a report would replace a case file", "Name the report first.", file)
    check_outputs([*files.values(), *([resume] if resume else [])], [*suite.files, *suite.notes])


def _explain_command(suite: Suite, outcome: Outcome) -> list[str]:
    spot_checks = given_flags("spot-checks", "seed") if outcome.slices else []
    reading = () if outcome.case.file in suite.files else ("read-as", "header", "elements", "direction")
    flags = given_flags(*ENGINE_FLAGS, *reading)
    return ["homcheck", "explain", outcome.case.file, "-k", outcome.name, *flags, *spot_checks]


def _print_notes(notes: list[str], verbose: bool) -> None:
    """What was read from each poset file."""
    if len(notes) > _MOST_NOTES + 1 and not verbose and sys.stdout.isatty() and sys.stderr.isatty():
        notes[_MOST_NOTES:] = [f"… {len(notes) - _MOST_NOTES:,} more poset files; -v lists them"]
    say_fitted(map(one_line, notes))


def _print(report: Report, suite: Suite, err: bool, verbose: bool, seconds: float) -> None:
    """With `err`, to standard error, since a report has taken standard output."""
    width, colour = terminal_width(err), has_colour(err)
    explain_command = functools.partial(_explain_command, suite)
    if width and not verbose:
        from homcheck.reports import terminal

        *lines, last = terminal.render(report, seconds, width, colour, explain_command)
        ending = [last]
    else:
        lines = [*text.table(report, width, colour), *text.failures(report, colour, explain_command)]
        ending = ["", f"{wording.conclusion(report)} ({seconds:.1f} s)"]
    say(lines, err)
    if github.active():
        say_verbatim(github.annotations(report.failures_first, report.gaps), err)
    say(ending, err)


def _update(suite: Suite, outcomes: Sequence[Outcome], projects: Projects) -> None:
    from homcheck.casefiles.update import fill_in

    for name, file in suite.files.items():
        missing = [outcome for outcome in outcomes if outcome.case.file == name and outcome.expect is None]
        # A quorum of 1 confirms a run, but one witness is not enough to become an expected value.
        counts = {o.name: o.answer for o in missing if o and o.answer is not None and len(o.families) > 1}
        recorded = fill_in(file, counts, projects.known(name)) if counts else []
        if missing:
            note(f"{name}: filled in {len(recorded):,} of {len(missing):,} missing values")
        if len(recorded) < len(missing):
            note("an entry gets its `expect` once two families agree on each of its cases")
