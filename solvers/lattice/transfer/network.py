"""A problem as a graph of points, with a table on each link."""

from functools import cache, cached_property

from homcheck.solvers.lattice.instance import Instance, Table
from homcheck.solvers.lattice.posets.diagram import MOST_CLOSED, dual, ideals, reached
from homcheck.solvers.lattice.reductions.domains import narrowed
from homcheck.solvers.lattice.tables import link_tables


class Network:
    """The links that still matter once the domains are narrowed. No domain may become empty."""

    def __init__(self, problem: Instance) -> None:
        self.problem, self.links = problem, link_tables(problem)
        self.domains = domains = narrowed(problem)
        # A link always holds if x is pinned, or if it says x <= y and no value of x is above one of y.
        for x, links in enumerate(() if problem.unrestricted else self.links):
            for y, rows in list(links.items()):
                rising = rows is problem.upward and problem.order is None
                apart = domains[x].bit_length() <= (domains[y] & -domains[y]).bit_length()
                if domains[x].bit_count() == 1 or (rising and apart):
                    del links[y], self.links[y][x]
        self.units = [[x] for x in range(problem.size)]
        """Sets of points whose values determine one another, and which the transfer keeps together."""
        if problem.pairs:
            single = cache(lambda rows: all(row.bit_count() < 2 for row in rows))
            tied = [
                [y for y, rows in links.items() if single(rows) and single(self.links[y][x])]
                for x, links in enumerate(self.links)
            ]
            self.units = list(reached(range(problem.size), tied))
        self.unit_of = [0] * problem.size
        for number, unit in enumerate(self.units):
            for x in unit:
                self.unit_of[x] = number

    def is_cover(self, rows: Table) -> bool:
        return rows is self.problem.upward or rows is self.problem.downward

    @cached_property
    def comparable(self) -> tuple[list[int], list[int]]:
        """For each point, masks of some points below it and of some above it: all, if there is room."""
        poset = self.problem.poset
        if poset.size > MOST_CLOSED // 2:
            return [0] * poset.size, [0] * poset.size
        return ideals(poset), ideals(dual(poset))
