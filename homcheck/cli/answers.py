"""What the commands that answer one question share: getting the answer, and saying how sure it is."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import click

from homcheck.casefiles.case import Case
from homcheck.cli import input_warnings
from homcheck.cli.output import has_colour, note, say, say_fitted
from homcheck.cli.progress import watching
from homcheck.model.errors import warn
from homcheck.model.question import Count, Table, number_text
from homcheck.reports import json_report, text, wording
from homcheck.reports.advice import next_steps
from homcheck.reports.escaping import one_line
from homcheck.reports.ideas import caveats
from homcheck.reports.report import worst_first
from homcheck.runner.gate import Gate, judged
from homcheck.runner.runner import Runner
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import Outcome

_LONGEST_READING = 200  # characters

engine_option = click.option("--engine", metavar="NAME", help="Print this engine's answer, unconfirmed.")
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print the case's entry of the JSON report."
)


@contextmanager
def watched_runner(settings: Settings) -> Iterator[Runner]:
    with Runner(settings) as runner, watching(runner):
        yield runner


def outcomes_of(cases: Sequence[Case], settings: Settings) -> list[Outcome]:
    with watched_runner(settings) as runner:
        return runner.check(cases)


def check_parts(case: Case, settings: Settings) -> None:
    if settings.parts > 1 and (not isinstance(case.question, Count) or case.question.up_to):
        warn("--parts has no effect, since only a count or a table by a statistic is cut", "Leave it out.")


def say_reading(case: Case) -> None:
    """What the explicit form adds to the texts, in a line or two, and what a group moves."""
    if len(text := "; ".join(wording.readings(case))) > _LONGEST_READING:
        text = f"{text[:_LONGEST_READING]}… (`homcheck show --explicit` prints it all)"
    for line in filter(None, [text and f"read as: {text}", case.posed.symmetry]):
        note(line)


def say_confirmation(line: str, outcomes: Sequence[Outcome]) -> None:
    for each in line, *caveats(outcomes):
        note(each)


def exit_code(outcomes: Sequence[Outcome], settings: Settings, engine: str | None = None) -> int:
    """Say why the command fails, if it does. `engine` is the one that --engine named."""
    gate, worst = Gate(settings, outcomes), worst_first(outcomes)[0]
    if worst:
        for comparison in filter(None, (outcome.with_definition for outcome in outcomes)):
            note(wording.agreement(comparison))
        for gap in gate.gaps:
            note(f"FAILED {gap}")
        if settings.forced and gate.idle:  # say why the method declined
            say_fitted([f"  {line}" for line in wording.details(worst)])
    else:
        say_fitted(text.failure(worst, has_colour(err=True)))
        if steps := next_steps(worst, alone=engine is not None):
            say_fitted(["what to try next:", *(f"  {step}" for step in steps)])
    return gate.exit_code


def print_answer(case: Case, settings: Settings, engine: str | None, as_json: bool) -> int:
    """Standard output gets nothing but a confirmed answer, or with `as_json` the verdict beside it."""
    settings = settings.for_answer(engine)
    check_parts(case, settings)
    say_reading(case)
    outcomes = outcomes_of([case], settings)
    (outcome,) = judged(outcomes, settings)
    if as_json:
        say([json.dumps(json_report.case_entry(outcome, input_warnings.shown))])
    if code := exit_code(outcomes, settings, engine):
        return code
    if not as_json:
        say(_answer_lines(outcome))
    say_confirmation(wording.witnesses(outcome), outcomes)
    return 0


def _answer_lines(outcome: Outcome) -> list[str]:
    if isinstance(table := outcome.answer, Table):
        return [f"{one_line(outcome.case.key_text(key))}\t{number_text(n)}" for key, n in table.items()]
    return [number_text(outcome.count or 0)]
