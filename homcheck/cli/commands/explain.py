"""homcheck explain"""

from dataclasses import replace

import click

from homcheck.casefiles.choices import parse_seconds
from homcheck.cli.cross_check import cross_check, seed_option, spot_checks_option
from homcheck.cli.options import engine_options, parsed
from homcheck.cli.output import has_colour, note, say
from homcheck.cli.poset_argument import Subject, question_argument
from homcheck.cli.progress import progress
from homcheck.debugging.explanation import explanation
from homcheck.debugging.replay import refereed, replay_text
from homcheck.debugging.shrinking import is_fault, shrink
from homcheck.files import write_atomically
from homcheck.posetfiles import Reading
from homcheck.reports import text, wording
from homcheck.reports.escaping import one_line, printable
from homcheck.reports.report import Report, worst_first
from homcheck.runner.gate import Gate
from homcheck.runner.runner import Runner
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import FAILURES, Outcome


@click.command()
@question_argument
@click.option("-o", "--output", metavar="FILE", help="Write the shrunk case here.")
@parsed(
    "--seconds",
    by=parse_seconds,
    default="60",
    metavar="N",
    help="For shrinking, and for pinning.  [default: 60]",
)
@spot_checks_option
@seed_option
@engine_options
def explain(
    subject: Subject,
    reading: Reading,
    output: str | None,
    seconds: float,
    spot_checks: int,
    seed: int,
    settings: Settings,
) -> int:
    """Shrink a mismatch, and trace it to one map that an engine misses or wrongly counts.

    POSET is a case file, of which the first failing case is explained, or an expression or a poset file.
    The exit code is that of `run` on the same cases.
    """
    cases = subject.cases(reading, settings.known)
    if output:
        subject.check_output(output)
    with Runner(settings) as runner:
        outcomes = cross_check(cases, runner, spot_checks, seed)
        worst = worst_first(outcomes)[0]
        if worst:
            say([f"nothing to explain: {wording.summary(outcomes)}"])
        else:
            say(text.failure(worst, has_colour(err=False)))
        if worst.verdict in FAILURES:
            _explain(worst, runner, seconds, output)
    gate = Gate(settings, outcomes)
    say(wording.unseen_lines(Report.of(outcomes, [gate]).unseen))
    say(f"FAILED {gap}" for gap in gate.gaps)
    return gate.exit_code


def _explain(outcome: Outcome, runner: Runner, seconds: float, output: str | None) -> None:
    engines = [result.name for result in outcome.results]
    faulty = next(filter(is_fault, [outcome, *outcome.slices]), None)
    if faulty is None and len(outcome.families) < 2:
        (outcome,) = refereed([outcome.case], outcome.name, engines, runner)
        faulty = outcome if is_fault(outcome) else None
    if faulty is None:
        families = wording.plural(len(outcome.families), "family")
        say(["", f"No single map explains it: {families} counted, and no engine"])
        say(["disagrees. Check `expect`, and with `homcheck show` that the case says what you mean."])
        return
    with progress("shrinking", None):
        (small,) = refereed([shrink(faulty, runner, seconds)], f"{outcome.name}-shrunk", engines, runner)
    small = small if is_fault(small) else replace(faulty, case=replace(faulty.case, expect=None))
    content = replay_text([small], "homcheck explain")
    say(["", f"Shrunk from {outcome.case.size:,} to {wording.plural(small.case.size, 'point')}:"])
    entry = printable(content).partition("cases:\n")[2]
    say([*entry.splitlines(), "", *wording.details(small), ""])
    if len(small.answers) > 1:
        say(map(one_line, explanation(small, runner, seconds)))
    else:
        say(["No single map explains it: it is a crash."])
    if output:
        write_atomically(output, content)
        note(f"wrote {output}")
