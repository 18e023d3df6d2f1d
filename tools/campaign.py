"""Compare `lattice` with `split` on the small problems of `homcheck fuzz`, inside one process.

Without workers and laws it is many times as fast, but it has no limits and shrinks nothing. A difference
is written as a case file, for `homcheck explain`.
"""

import contextlib
import random
import time
from collections import Counter
from unittest.mock import patch

import click

from homcheck.casefiles.case import Case
from homcheck.debugging.random_problems import problems
from homcheck.debugging.replay import replay_text
from homcheck.files import write_atomically
from homcheck.model import Budget, Unsupported
from homcheck.model.question import HOW_MANY
from homcheck.questions.answering import answer
from homcheck.questions.bound_engine import BoundEngine
from homcheck.runner.verdict import Outcome
from homcheck.solvers.lattice import costs
from homcheck.solvers.lattice import engine as lattice
from homcheck.solvers.split import engine as split
from homcheck.solvers.split import portfolio
from homcheck.solvers.split.search import counting

KINDS = {"small": 88, "structured": 6, "question": 3, "full": 3}
COMPILED_SHARE = 0.05
BUDGET = Budget(seconds=10)


def methods(engine) -> BoundEngine:
    return BoundEngine(
        lambda problem: engine.count(problem, BUDGET),
        lambda problem, weights: engine.weighted(problem, weights, BUDGET),
        lambda poset: engine.order_values(poset, BUDGET),
    )


@contextlib.contextmanager
def compiled():
    """Small problems then take the paths that are meant for large ones."""
    with (
        patch.multiple(costs, _PLAIN_SECONDS=0, _PLAIN_SECONDS_AFTER_IMPORT=0),
        patch.multiple(portfolio, SMALL_VARIABLES=-1, SMALL_ENTRIES=0.5, SMALL_ENTRIES_PER_POINT=0),
        patch.multiple(counting, INTERPRETED_STEPS=0),
    ):
        yield


def drawn(kind: str, rng: random.Random):
    if kind == "question":
        return problems.random_question(rng, problems.random_problem(rng, 7))
    return getattr(problems, f"{'random' if kind == 'small' else kind}_problem")(rng, 100), HOW_MANY


@click.command(help=__doc__)
@click.option("--seed", default=0, show_default=True)
@click.option("--cases", default=100_000, show_default=True, help="Stop when both have answered so many.")
def campaign(seed: int, cases: int) -> None:
    engines, tally, started, number = [methods(lattice), methods(split)], Counter(), time.monotonic(), 0
    while tally["agreed"] < cases:
        rng = random.Random(f"{seed} {(number := number + 1)}")
        (kind,), forced = rng.choices(list(KINDS), list(KINDS.values())), rng.random() < COMPILED_SHARE
        problem, question = drawn(kind, rng)
        try:
            with compiled() if forced else contextlib.nullcontext():
                first, second = (answer(engine, problem.anonymous(), question) for engine in engines)
        except (Unsupported, MemoryError):
            tally["declined"] += 1
            continue
        except Exception as error:
            first, second = error, None
        if first != second:
            case = Case.of(f"campaign-{seed}-{number}", problem, question=question)
            write_atomically(f"{case.name}.yaml", replay_text([Outcome(case, ())], "tools/campaign.py"))
            raise click.ClickException(f"{first!r} and {second!r}{' (compiled)' * forced}: {case.name}.yaml")
        tally.update(["agreed", kind, *["compiled"] * forced])
        if not tally["agreed"] % 50_000 or tally["agreed"] == cases:
            print(f"{time.monotonic() - started:.0f} s: {dict(tally)}", flush=True)


if __name__ == "__main__":
    campaign()
