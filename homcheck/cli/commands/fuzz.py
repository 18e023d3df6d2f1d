"""homcheck fuzz"""

import hashlib
import math
import os
import shlex
import time
from dataclasses import replace

import click

from homcheck.adapters.forcing import variants
from homcheck.casefiles.choices import parse_positive, parse_seconds
from homcheck.casefiles.writing.cases import case_text, file_text
from homcheck.cli.options import engine_options, given_flags, parsed
from homcheck.cli.output import has_colour, say
from homcheck.cli.progress import progress
from homcheck.debugging.failures import Failure
from homcheck.debugging.fuzzing import Campaign
from homcheck.debugging.misreadings import Misreading
from homcheck.debugging.replay import is_replayed, replay_text
from homcheck.debugging.trials import KINDS, Plan
from homcheck.files import check_outputs, write_atomically
from homcheck.model import InputError
from homcheck.reports import text, wording
from homcheck.reports.escaping import one_line
from homcheck.runner.runner import Runner
from homcheck.runner.settings import Settings

_SECONDS, _TIMEOUT = 20.0, 2.0


@click.command()
@click.option(
    "--seed", type=int, default=0, show_default=True, metavar="N", help="The same seed, the same cases."
)
@parsed(
    "--seconds",
    by=parse_seconds,
    metavar="N",
    help="Stop after this long.  [default: 20, if nothing else ends it]",
)
@parsed("--cases", by=parse_positive, metavar="N", help="Stop after this many cases.")
@click.option(
    "--max-points",
    type=click.IntRange(0, 1000),
    default=100,
    show_default=True,
    metavar="N",
    help="Of a random poset.",
)
@click.option(
    "--exhaustive", type=click.IntRange(0, 9), metavar="N", help="Go through all posets of up to N points."
)
@click.option(
    "--draw",
    type=click.Choice(KINDS),
    multiple=True,
    help="Draw only these kinds of case; repeatable.  [default: all]",
)
@click.option(
    "--out", default="fuzz-failures", show_default=True, metavar="DIR", help="Where a failing case goes."
)
@engine_options
def fuzz(
    seed: int,
    seconds: float | None,
    cases: int | None,
    max_points: int,
    exhaustive: int | None,
    draw: tuple[str, ...],
    out: str,
    settings: Settings,
) -> int:
    """Compare the engines on generated cases, with each other and with the definitions.

    The first failure is shrunk and written as a case file, and the exit code is then 1. Here an engine's
    timeout is 2 seconds, unless a flag or the project sets another.
    """
    check_outputs([os.path.join(out, "case.yaml")])
    if draw and exhaustive is not None:
        raise InputError("--exhaustive goes through problems of its own", "Leave out --draw.")
    seconds = seconds or (_SECONDS if cases is None and exhaustive is None else math.inf)
    plan = Plan(seed, max_points if exhaustive is None else exhaustive, draw or KINDS, exhaustive is not None)
    defaults = replace(settings.defaults, timeout=settings.defaults.timeout or _TIMEOUT)
    started = time.monotonic()
    # A campaign with added counters is about them, and spends no time on our single methods.
    methods = () if settings.gated else variants(settings.known)
    with Runner(replace(settings, defaults=defaults, variants=methods)) as runner:
        campaign = Campaign(runner, plan)
        with progress("cases", cases) as advance:
            failure = campaign.run(seconds, cases or math.inf, advance)
        say(_tally(campaign, seed, time.monotonic() - started))
        if isinstance(failure, Misreading):
            _report_misreading(failure, out, seed)
        elif failure:
            _report(failure, runner, out, seed)
    if failure:
        return 1
    gaps = campaign.gate.gaps + campaign.gaps
    scope = f" on all {plan.posets:,} posets of up to {exhaustive} points" if plan.exhaustive else ""
    say([f"FAILED {gap}" for gap in gaps] or [f"no failure{scope}"])
    return campaign.gate.exit_code or (3 if gaps else 0)


def _tally(campaign: Campaign, seed: int, seconds: float) -> list[str]:
    cases, laws = wording.plural(campaign.cases, "case"), wording.plural(campaign.laws, "law")
    counted = [f"{name} {number:,}" for name, number in campaign.counted.items()]
    if campaign.texts:
        counted.append(f"the plain evaluator {campaign.texts:,}")
    return [
        f"seed {seed}: {cases} ({campaign.confirmed:,} confirmed) and {laws} in {seconds:.0f} s",
        f"counted: {', '.join(counted) or 'nothing'}",
    ]


def _written(content: str, folder: str, seed: int) -> str:
    """The path of the file, which is named for its content so that it replaces no other failure."""
    path = os.path.join(folder, f"fuzz-{seed}-{hashlib.sha256(content.encode()).hexdigest()[:8]}.yaml")
    write_atomically(path, content)
    return path


def _report_misreading(finding: Misreading, folder: str, seed: int) -> None:
    expect = None if finding.expect is None else str(finding.expect)
    source = f"homcheck fuzz --seed {seed}" + ("; expect is from the plain evaluator" if expect else "")
    path = _written(file_text([case_text(f"fuzz-{seed}", finding.statement, source, expect)]), folder, seed)
    lines = [
        "",
        f"MISMATCH homcheck misreads a case, which is its own fault and no engine's: {finding}",
        f"wrote {path}",
        f"to {'replay' if expect else 'see'} it: homcheck {'run' if expect else 'show'} {shlex.quote(path)}",
    ]
    say(map(one_line, lines))


def _report(failure: Failure, runner: Runner, folder: str, seed: int) -> None:
    origin = f"homcheck fuzz --seed {seed}" + (f", against the law of {failure.law}" if failure.law else "")
    path = _written(replay_text(failure.outcomes, origin), folder, seed)
    if failure.law:
        say(["", f"MISMATCH these counts break the law of {failure.law}"])
        say(f"  {o.name}: {line}" for o in failure.outcomes for line in wording.details(o))
    else:
        say(["", *text.failure(failure.outcomes[0], has_colour(err=False))])
    size = wording.plural(max(outcome.case.size for outcome in failure.outcomes), "point")
    words = shlex.join(
        [path, *given_flags("command", "function", "method"), *_methods_at_fault(failure, runner)]
    )
    lines = [
        f"wrote {path} ({size})",
        f"to replay it: homcheck run {words}",
        f"to find the cause: homcheck explain {words}",
    ]
    if not failure.law and not is_replayed(outcome := failure.outcomes[0], runner):
        lines.append("The file has the same maps in other terms, and does not fail. The terms that failed:")
        lines += [f"  {term}" for term in (*outcome.case.problem.formulas, outcome.case.question)]
    say(map(one_line, lines))


def _methods_at_fault(failure: Failure, runner: Runner) -> list[str]:
    """The flags for a method of each engine that crashed, or gave another answer than the engine itself."""
    engines = {variant.name: variant.unforced.name for variant in runner.settings.variants}
    at_fault = {}
    for outcome in failure.outcomes:
        answers = {result.name: result.answer for result in outcome.results}
        for result in outcome.results:
            engine = engines.get(result.name)
            if engine and (result.status == "crashed" or result.answer not in (None, answers.get(engine))):
                at_fault[engine] = result.name
    return [word for name in at_fault.values() for word in ("--method", name)]
