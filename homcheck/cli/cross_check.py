"""What `run` and `explain` share: every case through the engines, and then its spot checks."""

from collections.abc import Sequence

import click

from homcheck.casefiles.case import Case
from homcheck.cli.progress import watching
from homcheck.runner.runner import Runner
from homcheck.runner.verdict import Outcome

spot_checks_option = click.option(
    "--spot-checks",
    type=click.IntRange(0, 1000),
    default=0,
    metavar="N",
    help="Enumerate N slices of each large case.",
)
seed_option = click.option("--seed", type=int, default=0, metavar="N", help="Of the spot checks.")


def cross_check(cases: Sequence[Case], runner: Runner, spot_checks: int, seed: int) -> list[Outcome]:
    """The outcomes in the order of the cases."""
    with watching(runner, len(cases)) as record:
        outcomes = runner.check(cases, record=record)
        if not spot_checks:
            return outcomes
        from homcheck.debugging.spot_checks import spot_checked

        return [spot_checked(outcome, runner, spot_checks, seed) for outcome in outcomes]
