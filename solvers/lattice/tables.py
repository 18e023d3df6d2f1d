"""Tables of the values that two points may take together."""

from functools import cache
from operator import and_

from homcheck.model import bits
from homcheck.solvers.lattice.instance import Instance, Table


def converse(rows: Table) -> Table:
    """The table of a pair whose points change places."""
    # A column differs from the one before only in the rows where a run of allowed values begins or ends.
    columns = [0] * (len(rows) + 1)
    for a, row in enumerate(rows):
        for b in bits(row ^ row << 1):
            columns[b] ^= 1 << a
    for b in range(1, len(rows)):
        columns[b] ^= columns[b - 1]
    return tuple(columns[:-1])


def link_tables(problem: Instance) -> list[dict[int, Table]]:
    """If x takes the value v, then y may take those of the mask result[x][y][v].

    A cover without a pair has the very objects `problem.upward` and `problem.downward`.
    """
    links: list[dict[int, Table]] = [{} for _ in problem.domains]
    for x, y in problem.poset.covers:
        links[x][y], links[y][x] = problem.upward, problem.downward
    both, reverse = cache(lambda first, second: tuple(map(and_, first, second))), cache(converse)
    for x, y, rows in problem.pairs:
        links[x][y] = both(rows, links[x].get(y, rows))
        links[y][x] = reverse(links[x][y])
    return links
