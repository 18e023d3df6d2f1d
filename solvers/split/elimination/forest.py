"""Components without a cycle: sum out the leaves, with one vector of counts for each point."""

from collections.abc import Iterable
from itertools import accumulate
from operator import lshift, mul

from homcheck.model import Budget, Problem
from homcheck.model.declines import TooSlow
from homcheck.solvers.split.tables import runs, transposed
from homcheck.solvers.split.weights import Shifts

_SECONDS_PER_ENTRY = 5e-8


class Forest:
    """The tree components of a simplified problem. Entry v - 1 of a vector belongs to the value v."""

    def __init__(self, problem: Problem, parents: list[int], budget: Budget, shifts: Shifts | None) -> None:
        self.problem, self.budget, self.shifts = problem, budget, shifts
        self.parents = parents
        self.rising = [False] * problem.size  # whether the parent covers the point
        for lower, upper in problem.covers:
            if parents[lower] == upper:
                self.rising[lower] = True
        # For a point tied to its parent by a pair: the runs of its values that each parent's value allows.
        self.runs: dict[int, list[list[tuple[int, int]]]] = {}
        known: dict[tuple[int, bool], list[list[tuple[int, int]]]] = {}
        for first, second, rows in problem.pairs:
            flip = parents[first] == second
            if flip or parents[second] == first:
                if (id(rows), flip) not in known:
                    table = transposed(rows) if flip else rows
                    known[id(rows), flip] = [list(runs(row >> 1)) for row in table[1:]]
                self.runs[first if flip else second] = known[id(rows), flip]
        self.indicators: dict[int, list[int]] = {}

    def count(self, tree: list[int]) -> int:
        """The maps on one tree, listed depth first, so that only the vectors on one path are held."""
        if len(tree) == 1:
            return sum(self._start(tree[0])) if self.shifts else self.problem.domains[tree[0]].bit_count()
        if (seconds := _SECONDS_PER_ENTRY * len(tree) * self.problem.target) > self.budget.seconds:
            raise TooSlow(seconds)
        parents, message, start = self.parents, self._message, self._start
        vectors: dict[int, list[int]] = {}  # the maps on a point and its finished branches, by its value
        for point in tree[:0:-1]:
            parent = parents[point]
            arriving = message(point, vectors.pop(point, []) or start(point))
            vectors[parent] = list(map(mul, vectors.get(parent) or start(parent), arriving))
        return sum(vectors[tree[0]])

    def _start(self, point: int) -> list[int]:
        domain = self.problem.domains[point]
        if domain not in self.indicators:
            self.indicators[domain] = [domain >> value & 1 for value in range(1, self.problem.target + 1)]
        if self.shifts:
            return list(map(lshift, self.indicators[domain], self.shifts[point][1:]))
        return self.indicators[domain]

    def _message(self, point: int, vector: list[int]) -> Iterable[int]:
        """For each value of the parent, the sum of the point's vector over the values that it allows."""
        if point in self.runs:
            sums = [0, *accumulate(vector)]
            return [sum(sums[stop] - sums[start] for start, stop in row) for row in self.runs[point]]
        if self.rising[point]:
            return accumulate(vector)
        return reversed([*accumulate(reversed(vector))])
