"""Branch on the variables in one fixed order, on all branches at once, merging equal remainders.

This suits long or grid-like posets, which seldom fall into components. Only one layer is ever held.
"""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from homcheck.model import Budget, Problem
from homcheck.solvers.split.components import neighbours
from homcheck.solvers.split.formula import Formula
from homcheck.solvers.split.orders import layered_order, sliced_order
from homcheck.solvers.split.race import Memory, Method, TooWide

if TYPE_CHECKING:
    from homcheck.solvers.split.sweep_kernel import Graph

_WIDEST = 1024  # literals in a window
# For each order: how long the race must look, for each variable, before the order is worth trying.
_DELAYS = 1e-6, 4e-5, 2e-4, 4e-4


def sweeps(problem: Problem, formula: Formula, budget: Budget, memory: Memory) -> Iterator[Method]:
    """Sweeps in several orders: upward and downward, layered and sliced, by point and by value."""
    profiles: set[bytes] = set()

    @cache
    def graph() -> "Graph":
        with budget.off_clock():
            from homcheck.solvers.split.sweep_kernel import Graph
        return Graph(formula.implied, formula.thresholds)

    @cache
    def points(order: int) -> list[int]:
        if order < 2:
            return layered_order(problem.poset, dual=order == 1)
        return sliced_order(problem.poset, neighbours(problem))[:: 1 if order == 2 else -1]

    def sweep(order: int, by_value: bool) -> Method:
        # Value by value, the window spans the poset, so it is narrow only when there are many values.
        delay = _DELAYS[order] + (2e-5 * problem.size / problem.target if by_value else 0)
        yield min(delay * formula.size, budget.seconds)
        plan = graph().plan(points(order), by_value, rising=order % 2 == 1)
        if plan.bits > _WIDEST or plan.profile.tobytes() in profiles:
            raise TooWide
        profiles.add(plan.profile.tobytes())
        words = 1 << (max(plan.bits - 1, 0) // 64).bit_length()
        yield min(1e-6 * formula.size * words**2, budget.seconds)
        with budget.off_clock():
            from homcheck.solvers.split.sweep_kernel import Layers

            Layers.prepare(words)
        with memory.share() as hold:
            layers = Layers(graph(), plan, words, hold)
            while (total := layers.advance()) is None:
                least, likely = layers.seconds_left
                # A later order has to look clearly better, and a mere guess never ends a sweep.
                yield max(least, min(likely * (1 + order), budget.seconds / 2))
            return total

    return (sweep(order, by_value) for order in range(len(_DELAYS)) for by_value in (False, True))
