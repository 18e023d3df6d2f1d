"""What the commands that answer one question share: getting the answer, and saying how sure it is."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import click

from homcheck.casefiles.case import Case
from homcheck.cli import input_warnings
from homcheck.cli.output import has_colour, note, say, say_fitted, watching
from homcheck.model.question import Table, number_text
from homcheck.reports import json_report, text
from homcheck.reports.advice import next_steps
from homcheck.reports.escaping import one_line
from homcheck.runner.gate import Gate, judged
from homcheck.runner.runner import Runner
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import VERDICTS, Outcome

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


def exit_code(outcomes: Sequence[Outcome], settings: Settings) -> int:
    """Say why the run fails, if it does."""
    gate = Gate(settings, outcomes)
    if failed := [outcome for outcome in outcomes if not outcome]:
        worst = min(failed, key=lambda outcome: VERDICTS.index(outcome.verdict))
        say_fitted(text.failure(worst, has_colour(err=True)))
        if steps := next_steps(worst, alone=bool(click.get_current_context().params.get("engine"))):
            say_fitted(["what to try next:", *(f"  {step}" for step in steps)])
    for gap in () if failed else gate.gaps:
        note(f"FAILED {gap}")
    return gate.exit_code


def print_answer(case: Case, settings: Settings, as_json: bool) -> int:
    """Standard output gets nothing but a confirmed answer, or with `as_json` the verdict beside it."""
    (outcome,) = outcomes_of([case], settings)
    if as_json:
        say([json.dumps(json_report.case_entry(judged([outcome], settings)[0], input_warnings.shown))])
    elif outcome and isinstance(table := outcome.answer, Table):
        say(f"{one_line(case.key_text(key))}\t{number_text(number)}" for key, number in table.items())
    elif outcome and outcome.count is not None:
        say([number_text(outcome.count)])
    if not (code := exit_code([outcome], settings)):
        names = ", ".join(result.name for result in outcome.results if result.count is not None)
        note(
            f"confirmed by {names}" if len(outcome.families) > 1 else f"counted by {names}; not cross-checked"
        )
    return code
