"""Problems whose covers and pairs form a tree. Each leaf in turn is summed into its neighbour."""

from itertools import accumulate
from operator import mul

from homcheck.model import bits
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Direct
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import reached
from homcheck.solvers.lattice.tables import link_tables


def is_tree(problem: Instance) -> bool:
    """For a connected problem."""
    covers = problem.poset.covers
    if len(covers) >= problem.size or not problem.pairs:
        return len(covers) == problem.size - 1
    return len({frozenset(link[:2]) for link in (*covers, *problem.pairs)}) == problem.size - 1


class Forest(Direct):
    """The method, for a connected problem that `is_tree`."""

    def __init__(self, problem: Instance) -> None:
        self._problem = problem
        # A cover into a chain takes one running sum, and a table a sum for each value.
        sums = problem.target / tuning.VALUES_A_SUM if problem.pairs or problem.order is not None else 0
        self.seconds = tuning.VALUE_SECONDS * problem.size * problem.target * (1 + sums)

    def count(self) -> int:
        return count_tree(self._problem)


def count_tree(problem: Instance) -> int:
    poset, digit, values = problem.poset, problem.digit, range(1, problem.target + 1)
    flags = {domain: [domain >> v & 1 for v in values] for domain in set(problem.domains)}
    # For each value of a point, the number of maps of what has been summed into it.
    ways: list[list[int] | None] = [flags[domain] for domain in problem.domains]
    for x, row in enumerate(problem.weights):
        ways[x] = [flag << digit * row[v] for v, flag in enumerate(flags[problem.domains[x]], 1)]
    tables = link_tables(problem) if problem.pairs or problem.order is not None else None
    neighbours = [list(links) for links in tables] if tables else poset.upper_covers
    # In this order each point but the last has exactly one neighbour left.
    for x in reversed(next(reached(range(problem.size), neighbours, poset.lower_covers))):
        own, ways[x] = ways[x] or [], None
        for y in (*neighbours[x], *poset.lower_covers[x]):
            if (other := ways[y]) is not None:
                if tables:
                    sums = [sum([own[v - 1] for v in bits(row)]) for row in tables[y][x][1:]]
                elif y in neighbours[x]:
                    sums = list(accumulate(own))
                else:
                    sums = list(accumulate(own[::-1]))[::-1]
                ways[y] = list(map(mul, other, sums))
                break
    return sum(own)
