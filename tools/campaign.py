"""Compare `lattice` with `split` on the small problems of `homcheck fuzz`, inside one process.

Without workers and laws it is many times as fast, but it has no limits and shrinks nothing. A difference
is written as a case file, for `homcheck explain`.
"""

import contextlib
import itertools
import random
import sys
import time
from collections import Counter
from collections.abc import Iterator
from types import ModuleType
from unittest.mock import patch

import click
from numba.extending import is_jitted

from homcheck.casefiles.case import Case
from homcheck.debugging.random_problems import problems
from homcheck.debugging.replay import replay_text
from homcheck.files import write_atomically
from homcheck.model import Budget, Problem, Unsupported
from homcheck.model.question import HOW_MANY, Question
from homcheck.notation import parse_problem
from homcheck.questions.answering import answer
from homcheck.questions.bound_engine import BoundEngine
from homcheck.runner.verdict import Outcome
from homcheck.solvers.lattice import engine as lattice
from homcheck.solvers.lattice import tuning
from homcheck.solvers.split import engine as split
from homcheck.solvers.split import portfolio
from homcheck.solvers.split.search import counting

KINDS = {"small": 88, "structured": 6, "question": 3, "full": 3}
COMPILED_SHARE = 0.05
BUDGET = Budget(seconds=10)
MOST_DECLINED_IN_A_ROW = 100
REPORT_EVERY = 50_000


def bound(engine: ModuleType) -> BoundEngine:
    return BoundEngine(
        lambda problem: engine.count(problem, BUDGET),
        lambda problem, weights: engine.weighted(problem, weights, BUDGET),
        lambda poset: engine.order_values(poset, BUDGET),
    )


@contextlib.contextmanager
def compiled() -> Iterator[None]:
    """Small problems then take the paths that are meant for large ones. A name that has moved raises."""
    with (
        patch.multiple(tuning, PLAIN_SECONDS=0),
        patch.multiple(portfolio, SMALL_VARIABLES=-1, SMALL_ENTRIES=0, SMALL_ENTRIES_PER_POINT=0),
        patch.multiple(counting, INTERPRETED_STEPS=0),
    ):
        yield


def loaded_kernels() -> int:
    modules = [module for name, module in sys.modules.items() if name.startswith("homcheck.solvers.")]
    values = (value for module in modules for value in vars(module).values())
    return len({value for value in values if is_jitted(value) and value.signatures})


def check_that_kernels_are_reached() -> None:
    """A name may stay and lose its effect. In a new process, each of these problems has to load a kernel."""
    plain = parse_problem("N x V", 3)
    with_logic = parse_problem("C3^2", 3, ["associative"])
    for engine, problem in (split, with_logic), (split, plain), (lattice, plain):
        before = loaded_kernels()
        with compiled():
            engine.count(problem.anonymous(), Budget(seconds=600))  # which leaves time to compile
        if loaded_kernels() == before:
            raise click.ClickException(
                f"{engine.__name__} loaded no kernel. Correct `compiled` in {__file__}."
            )


def drawn(kind: str, rng: random.Random) -> tuple[Problem, Question]:
    if kind == "question":
        return problems.random_question(rng, problems.random_problem(rng, 7))
    return problems.GENERATORS[kind](rng, 100), HOW_MANY


def agreed(case: Case, forced: bool) -> bool:
    """False if an engine declines the case. A difference or a crash ends the campaign."""
    problem = case.problem.anonymous()
    with compiled() if forced else contextlib.nullcontext():
        try:
            first, second = (answer(bound(engine), problem, case.question) for engine in (lattice, split))
        except (Unsupported, MemoryError):
            return False
        except Exception as error:
            fault = repr(error)
        else:
            if first == second:
                return True
            fault = f"lattice counts {first!r} and split {second!r}"
    write_atomically(f"{case.name}.yaml", replay_text([Outcome(case, ())], "tools/campaign.py"))
    raise click.ClickException(f"{fault}{' (compiled)' * forced}: {case.name}.yaml")


@click.command(help=__doc__, context_settings={"show_default": True})
@click.option("--seed", default=0)
@click.option(
    "--cases", type=click.IntRange(1), default=100_000, help="Stop when both have answered so many."
)
def campaign(seed: int, cases: int) -> None:
    check_that_kernels_are_reached()
    tally, started, last_agreed = Counter[str](), time.monotonic(), 0
    for number in itertools.count(1):
        rng = random.Random(f"{seed} {number}")
        (kind,) = rng.choices(list(KINDS), list(KINDS.values()))
        forced = rng.random() < COMPILED_SHARE
        problem, question = drawn(kind, rng)
        if not agreed(Case.of(f"campaign-{seed}-{number}", problem, question=question), forced):
            tally["declined"] += 1
            if number - last_agreed > MOST_DECLINED_IN_A_ROW:
                raise click.ClickException("an engine declines every problem")
            continue
        last_agreed = number
        tally.update(["agreed", kind, *["compiled"] * forced])
        if tally["agreed"] % REPORT_EVERY == 0 or tally["agreed"] == cases:
            print(f"{time.monotonic() - started:.0f} s: {dict(tally)}", flush=True)
        if tally["agreed"] == cases:
            return


if __name__ == "__main__":
    campaign()
