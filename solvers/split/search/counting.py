"""Run the search of `tree`: in plain Python while that is quick, and compiled after that."""

import math
import sys
from functools import cached_property

from homcheck.model import Budget, Pair
from homcheck.model.declines import TooSlow
from homcheck.solvers.split.elimination.orders import least_degree
from homcheck.solvers.split.hasse import ascending
from homcheck.solvers.split.memory import Memory, spare_bytes
from homcheck.solvers.split.search import tree
from homcheck.solvers.split.search.layout import Layout, begin
from homcheck.solvers.split.search.network import Network
from homcheck.solvers.split.search.propagation import WORK, State
from homcheck.solvers.split.search.tree import Plan
from homcheck.solvers.split.weights import Tally, Weights

# Work is counted in steps, so that a search takes the same course each time.
INTERPRETED_STEPS = 1_000_000
_SECONDS_PER_INTERPRETED_STEP = 4e-7
_STRIDE, _LEAST_SPARE = 300_000, 50 << 20  # steps between two looks at the memory, and the bytes to leave
_NARROW = 8  # variables of a constraint that elimination orders take into account


class Search:
    """One search of a network. It can be tried briefly, and finished later."""

    def __init__(self, network: Network, pairs: list[Pair], weights: Weights, budget: Budget) -> None:
        """`pairs` are all of them, with the covers. `weights` is empty for a plain count."""
        self.problem, self.weights, self.budget = network.problem, weights, budget
        self.layout = layout = Layout(network, pairs)
        # Where values choose points at every turn, as in associativity, no component is ever met twice.
        self.remembers = layout.elements <= layout.points
        # A digit holds the product of the domains' sizes, which bounds the count of any component. Without
        # a memo, maps are counted one at a time, and a word is enough: 2^64 steps take 3,000 years.
        most = sum((domain.bit_count() - 1).bit_length() for domain in layout.domains[: layout.points])
        self.digit = most // 64 + 1 if self.remembers else 1
        self.words = self.digit * (sum(map(max, weights)) + 1)
        self.tables = layout.tables(weights, self.digit)

    @property
    def compilable(self) -> bool:
        """Whether domains fit a word, and sums do.

        A sum has at most one entry for each word of code or each variable, so it stays below 2^61. The search
        adds up at most three such numbers, which is below 2^63.
        """
        terms = len(self.layout.code) + len(self.layout.names)
        return max(map(abs, self.tables.entries)) * terms < 1 << 61 and self.layout.numbers <= 64

    def interpreted(self, steps: float = math.inf) -> Tally | None:
        """The answer, or None if it takes more steps. A later call carries on."""
        if not all(self.layout.domains):
            return {}
        state, plan = self._lists, Plan(self.remembers)
        # Long polynomials slow every step down.
        steps = min(steps / (1 + self.words / 2000), 2 * self.budget.seconds / _SECONDS_PER_INTERPRETED_STEP)
        while not tree.advance(self.tables, state, plan, int(min(steps, state.at[WORK] + _STRIDE))):
            if state.at[WORK] >= steps:
                return None
            if state.at[WORK] > INTERPRETED_STEPS and spare_bytes(self.budget) < _LEAST_SPARE:
                raise MemoryError("too many different components for the memory allowed")
        return self._tally(state.numbers[tree.ROOT_SUM])

    def finished(self, seconds: float = math.inf) -> Tally:
        """The answer by the fastest means. It declines after about `seconds`."""
        if not all(self.layout.domains):
            return {}
        # Loading the kernel, and the first time compiling it, takes longer than some more steps in Python.
        loaded = f"{__package__}.runs" in sys.modules
        if not loaded and (tally := self.interpreted(INTERPRETED_STEPS)) is not None:
            return tally
        if not self.compilable:
            if (tally := self.interpreted(seconds / _SECONDS_PER_INTERPRETED_STEP)) is None:
                raise TooSlow
            return tally
        memory = Memory(self.budget)
        memory.admit()
        spare = memory.spare
        with self.budget.off_clock():
            from homcheck.solvers.split.search.runs import Runs

            runs = Runs(self.layout, self.tables, self.words, spare)
        if self.remembers:
            return self._tally(runs.remembering(self._orders, self.budget, seconds))
        return self._tally(runs.enumerating(self._orders[0], self.budget, seconds))

    @cached_property
    def _lists(self) -> State:
        begin(state := self.layout.state(), self.layout.domains, self._orders[0])
        return state

    def _tally(self, number: int) -> Tally:
        """The digits of a count by weight. Each search that ends passes through here."""
        self.budget.used("search")
        size = 8 * self.digit
        data = number.to_bytes(8 * self.words, "little")
        digits = (int.from_bytes(data[start : start + size], "little") for start in range(0, len(data), size))
        return {weight: maps for weight, maps in enumerate(digits) if maps}

    @cached_property
    def _orders(self) -> list[list[int]]:
        """Orders of branching, the likeliest first.

        The reverse of an elimination order cuts the network into components early. That is no use under a
        constraint on many variables, which is best met by a sweep: by height, or as the points are numbered.
        """
        layout, points = self.layout, range(self.layout.points)
        near = [{other for _, other in arcs} for arcs in layout.arcs]
        wide = False
        for scope in layout.scopes if self.remembers else ():
            members = {variable for variable in scope if layout.domains[variable].bit_count() > 1}
            wide |= len(members) > _NARROW
            for variable in members if len(members) <= _NARROW else ():
                near[variable] |= members - {variable}
        eliminated = least_degree(list(map(list, near)), [1] * len(near), math.inf).order
        cutting = [variable for variable in reversed(eliminated) if variable in points]
        rising = list(dict.fromkeys(layout.names[point] for point in ascending(self.problem.poset)))
        orders = [list(points), rising, cutting] if wide else [cutting, rising, list(points)]
        helpers = range(layout.points, len(layout.domains) if self.remembers else 0)
        return [[*order, *helpers] for order in dict.fromkeys(map(tuple, orders))]
