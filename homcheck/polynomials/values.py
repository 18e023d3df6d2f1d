"""The values of an order polynomial, from the engines."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from homcheck.adapters.registry import ORDER_SERIES
from homcheck.casefiles.case import Case, Choices
from homcheck.model import Poset, Problem
from homcheck.polynomials.order import most_descents
from homcheck.runner.runner import Runner
from homcheck.runner.verdict import Outcome

CONFIRMED = (2, 3, 4)


def in_one_pass(poset: Poset, runner: Runner) -> dict[int, int]:
    """Ω(1), …, Ω(size) from `lattice`, if that engine is wanted and reaches them; else nothing."""
    settings, base = runner.settings, poset.size**poset.size + 1
    case = Case.of("series", Problem.unconstrained(poset, 1))
    if (settings.flags.quorum or 1) > 1 or all(
        e.family != ORDER_SERIES.family for e in settings.engines(case)
    ):
        return {}
    alone = replace(settings.among([]), added=(ORDER_SERIES,), parts=1)
    if (series := runner.check([case], alone)[0].count) is None:
        return {}
    values = {}
    for m in range(poset.size + 1):
        series, values[m] = divmod(series, base)
    del values[0]
    return values


def counted(poset: Poset, known: dict[int, int], runner: Runner) -> Iterator[tuple[int, Outcome]]:
    """The values to confirm, and those that are missing up to one more than the polynomial needs."""
    missing = [m for m in range(1, most_descents(poset) + 3) if m not in known]
    cases = {
        Case(
            f"Omega({m})",
            partial(Problem.unconstrained, poset, m),
            known.get(m),
            Choices(quorum=2 if m in CONFIRMED else 1),
        ): m
        for m in sorted({*missing, *CONFIRMED}, reverse=True)  # the hardest first, to fail early
    }
    return ((cases[outcome.case], outcome) for outcome in runner.run(cases))
