"""The search for an order of the transfer, by dearer means as the rounds grow longer."""

import math
from typing import TYPE_CHECKING

from homcheck.model import Budget
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.transfer.network import Network
from homcheck.solvers.lattice.transfer.ordering.simple import orders

if TYPE_CHECKING:
    from homcheck.solvers.lattice.transfer.ordering.annealing import Annealing

Found = tuple[list[int], list[float]]
"""An order, and if they are known the logarithms of its estimated numbers of states."""


def _cost(found: Found) -> float:
    return sum(map(math.exp, found[1]))


class Search:
    """Rounds of the search, each of which builds on those before. `simple` gives orders at no cost."""

    def __init__(self, network: Network) -> None:
        self._network, self.simple, self._rounds = network, orders(network), 0
        self._annealing: Annealing | None = None
        self._polished: list[Found] = []
        problem = network.problem
        # On a poset of two levels the estimate of the annealing is close already.
        deep = any(problem.poset.lower_covers[x] for x, _ in problem.poset.covers)
        self._polishing = (
            deep and problem.size <= tuning.MOST_POLISHED and problem.target > 2 and not problem.pairs
        )

    def more(self, seconds: float, leader: list[int], budget: Budget) -> tuple[list[Found], list[float]]:
        """One round. If it moves on to a closer kind of estimate, the leader's is returned as well."""
        self._rounds += 1
        if self._network.problem.size > tuning.MOST_ANNEALED:
            return [(next(self.simple), [])], []
        with budget.off_clock():
            from homcheck.solvers.lattice.transfer.ordering.annealing import Annealing

        first = self._annealing is None
        annealing = self._annealing = self._annealing or Annealing(self._network, orders(self._network))
        best = annealing.improved(seconds / (4 if self._polished else 1), budget)
        polishing = self._polishing and seconds >= tuning.POLISH_SECONDS
        if polishing and (result := self._polish(seconds, leader, best, budget)):
            return result
        offered = best[:1] + ([next(self.simple)] if self._rounds <= tuning.SIMPLE_ROUNDS else [])
        found = [(order, annealing.estimates(order)) for order in offered]
        return found, annealing.estimates(leader) if first else []

    def _polish(
        self, seconds: float, leader: list[int], annealed: list[list[int]], budget: Budget
    ) -> tuple[list[Found], list[float]] | None:
        """What `more` returns, by polishing; None if even a target of 2 has too many states for that."""
        with budget.off_clock():
            from homcheck.solvers.lattice.resources import in_parallel
            from homcheck.solvers.lattice.transfer.ordering.polishing import polished

        def each(starts: list[list[int]], effort: float) -> list[Found]:
            """The orders after so many seconds each. With 0 seconds they are only measured."""

            def work(number: int) -> Found | None:
                seed = self._rounds * 8 + number
                return polished(self._network, starts[number], effort, seed, budget.memory // 6)

            return [found for found in in_parallel(work, range(len(starts)), seconds, budget) if found]

        logs = []
        if not self._polished:
            if not (measured := each([leader], 0)):
                return None
            logs, self._polished = measured[0][1], measured
        distinct = {tuple(found[0]): found for found in self._polished + each(annealed, 0)}
        starts = (sorted(distinct.values(), key=_cost) * tuning.POLISHED_KEPT)[: tuning.POLISHED_KEPT]
        improved = each(
            [order for order, _ in starts], seconds * tuning.POLISH_SHARE / tuning.POLISHED_KEPT
        )  # the annealing had the rest
        self._polished = sorted([*improved, starts[0]], key=_cost)[: tuning.POLISHED_KEPT]
        return self._polished[:1], logs
