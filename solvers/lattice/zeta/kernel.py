"""Zeta transforms on a lattice of down-sets, through its decision diagram and without a list of its covers.

The down-sets of a node are a run of numbers: first those without its point x, then those with it. Adding x
takes the first part into the second by one table, wherever the node occurs. A zeta transform adds along that
table and then transforms both parts. A small node has one table for all of this.
"""

from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from homcheck.model import Budget
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.compilation import Bytes, Integers, Places, WordRows, Words, kernel
from homcheck.solvers.lattice.posets.diagram import ideals
from homcheck.solvers.lattice.posets.down_sets import Decisions
from homcheck.solvers.lattice.resources import Array, in_parallel, pieces

# An entry of a small node is one cover: the larger down-set in bits 0..7, the smaller in bits 8..15, and the
# point that they differ by in bits 16..31. Both are numbered within the node, and MOST_CLOSED < 2^16.
_MOST_SMALL = 256
_SMALLER, _POINT = 8, 16
_BOTH = 1 + (1 << _SMALLER)  # added to an entry, this moves both down-sets on by one


class Nodes(NamedTuple):
    """The nodes of `Decisions`, as arrays."""

    point: Integers
    """The place in the diagram's order of the point that a node decides."""
    without: Integers
    within: Integers
    size: Integers
    """The number of a node's down-sets."""
    start: Integers
    """The table of a node is entries[start[node] : start[node + 1]]."""
    entries: Places
    """Entry i of a large node is the number of D ∪ {x}, where D has the number i. All are below 2^32."""
    small: int
    """The size up to which a node is small."""


@kernel
def _tabulate(nodes: Nodes, chosen: Integers, stack: Integers) -> None:
    """Fill the tables of the chosen nodes. A small one must come after its children."""
    point, without, within, size, start, entries, small = nodes
    for node in chosen:
        # The down-sets of `part` are among those of `whole`, whose numbers begin at `offset`. Both are
        # followed down together, and the stack holds such triples that are still to do.
        part, whole, offset = without[node], within[node], size[without[node]]
        place, depth = start[node], 0
        while True:
            if part == whole or part == 0:
                for i in range(size[part]):
                    entries[np.uint64(place + i)] = offset + i
                place += size[part]
                if depth == 0:
                    break
                depth -= 3
                part, whole, offset = stack[depth], stack[depth + 1], stack[depth + 2]
                continue
            if point[part] == point[whole]:
                stack[depth], stack[depth + 1] = within[part], within[whole]
                stack[depth + 2] = offset + size[without[whole]]
                depth += 3
                part = without[part]
            whole = without[whole]
        if size[node] <= small:
            for i in range(place - start[node]):
                entries[start[node] + i] |= i << _SMALLER | point[node] << _POINT
            # The covers within both children follow.
            for child, shift in (without[node], 0), (within[node], size[without[node]] * _BOTH):
                for i in range(start[child], start[child + 1]):
                    entries[np.uint64(place)] = entries[np.uint64(i)] + shift
                    place += 1


@kernel
def _add(sources: Words, counts: Words, table: Places, upward: bool) -> None:
    """Add sources[i] to counts[table[i]], or if `upward` the other way."""
    if upward:
        for i in range(len(table)):
            sources[i] += counts[table[i]]
    else:
        for i in range(len(table)):
            counts[table[i]] += sources[i]


@kernel
def _transform(
    nodes: Nodes, rows: WordRows, root: int, first: int, active: Bytes, upward: bool, stack: Integers
) -> None:
    """Transform, in each row, the run of the node `root` that begins at `first`.

    `upward` is the transpose: the same additions in the opposite order and direction, for all points.

    The stack holds pairs of a node and the start of its run. A large node is met twice: before its children,
    and negated after them. It adds along its table the first time, or if `upward` the second time.
    """
    point, without, within, size, start, entries, small = nodes
    for row in range(len(rows)):
        stack[0], stack[1], depth = root, first, 2
        while depth:
            depth -= 2
            node, offset = abs(stack[depth]), stack[depth + 1]
            counts, table = rows[row, offset:], entries[start[node] : start[node + 1]]
            if size[node] > small:
                before_children = stack[depth] > 0
                if before_children != upward and active[point[node]]:
                    _add(counts, counts, table, upward)
                if before_children:
                    stack[depth] = -node
                    stack[depth + 2], stack[depth + 3] = within[node], offset + size[without[node]]
                    stack[depth + 4], stack[depth + 5] = without[node], offset
                    depth += 6
            elif upward:
                for entry in table[::-1]:
                    counts[np.uint8(entry >> _SMALLER)] += counts[np.uint8(entry)]
            else:
                for entry in table:
                    if active[np.uint16(entry >> _POINT)]:
                        counts[np.uint8(entry)] += counts[np.uint8(entry >> _SMALLER)]


class Lattice:
    """The down-sets of a complete decision diagram, numbered from ∅ to the whole poset."""

    def __init__(self, decisions: Decisions, budget: Budget) -> None:
        self.size, self.order, self._budget = decisions.size, decisions.order, budget
        self._poset = decisions.poset
        self._summed: tuple[dict[int, int] | None, Array] = None, np.empty(0)  # the last `sums`
        without, within = np.array(decisions.without), np.array(decisions.within)
        point, size = np.full(len(within), len(self.order)), np.ones(len(within), np.int64)
        covers = np.zeros(len(within), np.int64)
        levels = [np.array(level, np.int64) for level in reversed(decisions.levels)]
        for x, level in zip(reversed(range(len(levels))), levels, strict=True):
            first, second = without[level], within[level]
            point[level], size[level] = x, size[first] + size[second]
            covers[level] = size[first] + covers[first] + covers[second]
        self.cover_count, self._children_first = int(covers[1]), np.concatenate(levels)
        # The small nodes together may have about one entry for each down-set.
        entries = np.bincount(np.minimum(size, _MOST_SMALL + 1), covers, _MOST_SMALL + 1).cumsum()
        small = min(_MOST_SMALL, int(np.count_nonzero(entries <= self.size)) - 1)
        start = np.concatenate([[0], np.where(size <= small, covers, size[without]).cumsum()])
        self._shape = Nodes(point, without, within, size, start, np.empty(0, np.uint32), small)
        self.entry_count = int(start[-1])

    def _stack(self) -> Array:
        """Each point on a path through the diagram leaves at most four numbers on it."""
        return np.empty(4 * len(self.order) + 8, np.int64)

    @cached_property
    def _nodes(self) -> Nodes:
        nodes = self._shape._replace(entries=np.empty(self.entry_count, np.uint32))
        # The small nodes copy from their children, and so are one job. The large ones are independent.
        small = nodes.size[self._children_first] <= nodes.small
        large = self._children_first[~small][::-1].copy()
        piece = np.diff(nodes.start)[large].cumsum() // tuning.ZETA_PIECE
        jobs = [self._children_first[small], *np.split(large, np.flatnonzero(np.diff(piece)) + 1)]
        seconds = tuning.ENTRY_SECONDS * self.entry_count
        in_parallel(lambda chosen: _tabulate(nodes, chosen, self._stack()), jobs, seconds, self._budget)
        return nodes

    def zeta(self, rows: Array, active: Array, upward: bool = False) -> None:
        """In each row, replace each entry by the sum over the down-sets inside it, or if `upward` around it.

        Only points x with active[x] may make the difference. The sum of a row must be below 2^64.
        """
        nodes, active = self._nodes, active[self.order]
        # The largest nodes are divided between the threads, depth by depth; below them, whole runs are.
        # A job of the crown is a node, the start of its run, and a piece of its table.
        crown: list[list[tuple[int, int, slice]]] = []
        runs, largest = [(1, 0)], max(tuning.ZETA_PIECE, nodes.small, self.size // 16)
        while large := [run for run in runs if nodes.size[run[0]] > largest]:
            runs = [run for run in runs if nodes.size[run[0]] <= largest]
            crown.append([])
            for node, first in large:
                half = int(nodes.size[nodes.without[node]])
                runs += [(int(nodes.without[node]), first), (int(nodes.within[node]), first + half)]
                if active[nodes.point[node]]:
                    crown[-1] += [(node, first, piece) for piece in pieces(half, tuning.ZETA_PIECE)]

        def add(job: tuple[int, int, slice]) -> None:
            node, first, piece = job
            for counts in rows[:, first:]:
                _add(counts[piece], counts, nodes.entries[nodes.start[node] :][piece], upward)

        def transform(job: tuple[tuple[int, int], slice]) -> None:
            (node, first), group = job
            _transform(nodes, rows[group], node, first, active, upward, self._stack())

        seconds = tuning.COVER_SECONDS * self.cover_count * len(rows)
        for jobs in () if upward else crown:
            in_parallel(add, jobs, seconds / 20, self._budget)
        groups = pieces(len(rows), 1 + tuning.ZETA_PIECE // self.size)
        in_parallel(transform, list(product(runs, groups)), seconds, self._budget)
        for jobs in reversed(crown) if upward else ():
            in_parallel(add, jobs, seconds / 20, self._budget)

    def sums(self, weights: dict[int, int]) -> Array:
        """For each down-set, the sum of the weights of its points: the transform of the principal ones."""
        if weights != self._summed[0]:
            nodes, sums, below = self._nodes, np.zeros(self.size, np.int64), ideals(self._poset)
            for x, weight in weights.items():
                node, number = 1, 0  # the way of ↓x through the diagram gives its number
                while node:
                    inside = below[x] >> self.order[nodes.point[node]] & 1
                    number += inside * nodes.size[nodes.without[node]]
                    node = (nodes.within if inside else nodes.without)[node]
                sums[number] = weight
            # Negative weights wrap around, and come back exactly.
            self.zeta(sums.view(np.uint64)[None], np.ones(len(self.order), np.uint8))
            self._summed = weights, sums
        return self._summed[1]
