"""The linear extensions of a poset whose Hasse diagram is a tree."""

import math
from itertools import accumulate

from homcheck.model import Poset
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Direct
from homcheck.solvers.lattice.posets.diagram import reached


class Shuffles(Direct):
    """The method. Any two points meet once, in the step that joins their branches."""

    def __init__(self, poset: Poset) -> None:
        self._poset, self.seconds = poset, tuning.SHUFFLE_SECONDS * poset.size**2

    def count(self) -> int:
        return tree_extensions(self._poset)


def tree_extensions(poset: Poset) -> int:
    """For a Hasse diagram that is a tree: each leaf in turn is shuffled into its neighbour's extensions."""
    # For each place of a point among those joined to it so far, the number of their extensions.
    ways = {x: [1] for x in range(poset.size)}
    for x in reversed(next(reached(range(poset.size), poset.upper_covers, poset.lower_covers))[1:]):
        own = ways.pop(x)
        [y] = [y for y in (*poset.upper_covers[x], *poset.lower_covers[x]) if y in ways]
        # Where y is below x, both lists are read backwards, which is the same step in the dual.
        turn = 1 if y in poset.upper_covers[x] else -1
        other, before = ways[y][::turn], list(accumulate(own[::turn]))
        joined = [0] * (len(own) + len(other))
        for i, count in enumerate(other):
            # y comes after i of its own points and j of those of x, among which x must be. That leaves
            # comb(i + j, j) shuffles before y, times those after it; each product comes from that for j - 1.
            shuffles = math.comb(len(other) - 1 - i + len(own), len(own)) * count
            for j, total in enumerate(before, 1) if count else ():
                left = len(own) - j + 1
                shuffles = shuffles * (i + j) * left // (j * (len(other) - 1 - i + left))
                joined[i + j] += shuffles * total
        ways[y] = joined[::turn]
    return sum(ways[0])
