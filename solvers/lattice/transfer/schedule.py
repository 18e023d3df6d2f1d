"""A problem as steps of the transfer: for each point in turn, what each of its values bans at later points.

A state is an integer, in which a point of the frontier has up to three fields. Bit v - 1 of a field bans the
value v. One field is for bans from points below, and one for bans from points above. These pass along the
order: what is banned from below at z is banned at every point above z. A field is thus complete from its
first step on, and partial maps with the same future have the same state. The third field is for pairs.

A field that could ban everything has one more bit, which stays 0, so that adding 1 shows whether it does.
The lowest bits of a state hold its sum of weights, and for surjections the next hold the values taken.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from homcheck.model import bits
from homcheck.model.masks import interval
from homcheck.solvers.lattice.instance import Table
from homcheck.solvers.lattice.transfer.network import Network

BELOW, ABOVE, PAIRED = range(3)


class Step(NamedTuple):
    """A point gets its value. In `tests` and `bans`, the bits of the value v begin at (v - 1) * width."""

    domain: int
    tests: int
    """The bits of a state that rule the value out."""
    kept: int
    """The bits that do not belong to the point."""
    heirs: list[tuple[int, int]]
    """For a bit of a new field: the mask of the bits that imply it, and its place."""
    bans: int
    gains: tuple[int, ...]
    """The weight of each value, or nothing."""
    ones: int
    """The lowest bit of each field that may now ban everything."""
    filler: int
    """The bits of those fields for values outside their domains."""


class Layout(NamedTuple):
    target: int
    width: int
    """The bits of a state, rounded up to whole words."""
    sums: int
    """The mask of the sum of weights; it holds the largest one."""


class Schedule:
    """The steps for one order of the points. A field's place is used again once its point has a value."""

    def __init__(self, network: Network, order: list[int]) -> None:
        self._network, self.order = network, order
        problem, links, unit_of = network.problem, network.links, network.unit_of
        target, sum_bits = problem.target, problem.degree.bit_length()
        self._taken = interval(1, target) << sum_bits >> 1 if problem.surjective else 0
        self._places = places = [0] * len(order)
        for place, x in enumerate(order):
            places[x] = place
        # Where a pair waits for a point, one field takes all its bans, so that equal domains look equal.
        self._mixed = [
            bool(problem.pairs)
            and any(
                places[x] < places[y] and unit_of[x] != unit_of[y] and not network.is_cover(rows)
                for x, rows in links[y].items()
            )
            for y in range(len(order))
        ]
        # In a chain, nothing bans the highest value from below or the lowest from above.
        narrow = target - 1 if problem.order is None else target + 1
        spans, skipped = (narrow, narrow, target + 1), (0, int(problem.order is None), 0)
        self._fields: list[dict[int, int]] = [{} for _ in order]  # the offset for each side of a point
        self.frontier: list[float] = []
        """After each step, the logarithm of a rough bound on the number of states."""
        spare: dict[int, list[int]] = defaultdict(list)
        used, live = max(1, sum_bits + self._taken.bit_count()), 0
        for x in order:
            for side, offset in self._fields[x].items():
                spare[spans[side]].append(offset + skipped[side])
                live -= 1
            for y, rows in links[x].items():
                if places[y] > places[x] and (side := self._side(y, rows)) not in self._fields[y]:
                    if not spare[spans[side]]:
                        spare[spans[side]].append(used)
                        used += spans[side]
                    self._fields[y][side] = spare[spans[side]].pop() - skipped[side]
                    live += 1
            self.frontier.append(live * math.log(target))
        self.layout = Layout(target, -(-used // 64) * 64, (1 << sum_bits) - 1)

    def _side(self, y: int, rows: Table) -> int:
        """The field of y for a link to it."""
        problem = self._network.problem
        if self._mixed[y]:
            return PAIRED
        return BELOW if rows is problem.upward else ABOVE if rows is problem.downward else PAIRED

    def count(self, counts: Iterable[tuple[int, int]]) -> int:
        """The answer, from the states after the last step and their counts."""
        digit, sums, taken = self._network.problem.digit, self.layout.sums, self._taken
        return sum(count << digit * (state & sums) for state, count in counts if state & taken == taken)

    def steps(self) -> Iterator[Step]:
        network, (target, width, sums), fields = self._network, self.layout, self._fields
        problem, domains, everything = network.problem, network.domains, interval(1, target)
        chain, kin = problem.order is None, network.comparable
        possible = (everything & ~(chain << target), everything & ~(chain << 1), everything)

        def packed(masks: Iterable[int]) -> int:
            return int.from_bytes(b"".join((m >> 1).to_bytes(width // 8, "little") for m in masks), "little")

        @lru_cache(max(4, (1 << 27) // (target * width)))
        def banned(rows: Table) -> int:
            return packed(everything & ~row for row in rows[1:])

        always = packed([2] * target)
        own = [packed(1 << v & mask for v in range(1, target + 1)) for mask in possible]
        by_order = banned(problem.upward), banned(problem.downward)
        taken = own[PAIRED] << sums.bit_length() if problem.surjective else 0
        live = [0, 0, 0]  # for each side, the mask of the points that have such a field now
        started: set[tuple[int, int]] = set()
        useful = self._taken  # the bits of live fields for values that their points may take

        def lowest_bits(side: int, points: int) -> int:
            return sum([1 << fields[z][side] for z in bits(live[side] & points)])

        for x in self.order:
            tests = cleared = 0
            for side, offset in fields[x].items():
                tests |= own[side] << offset
                cleared |= possible[side] >> 1 << offset
                live[side] &= ~(1 << x)
                started.remove((x, side))
            useful &= ~cleared
            for side in BELOW, ABOVE:
                if side not in fields[x]:
                    tests |= own[side] * lowest_bits(side, kin[side][x])
            bans, ones, filler, heirs, fresh = taken, 0, 0, [], []
            for y, rows in network.links[x].items():
                if self._places[y] < self._places[x]:
                    continue
                offset = fields[y][side := self._side(y, rows)]
                bans |= banned(rows) << offset
                if side == PAIRED or not chain:
                    ones |= 1 << offset
                    filler |= (everything & ~domains[y]) >> 1 << offset
                if (y, side) not in started:
                    started.add((y, side))
                    fresh.append((y, side))
                    useful |= (domains[y] & possible[side]) >> 1 << offset
                    for source in (BELOW, ABOVE) if self._mixed[y] else (side,) * (side != PAIRED):
                        if mask := lowest_bits(source, kin[source][y]):
                            values = bits((domains[y] & possible[source]) >> 1)
                            heirs += [(mask << v, offset + v) for v in values]
            for y, side in fresh:
                live[side] |= (kin[0][y] > 0 and (side != PAIRED or self._mixed[y])) << y
            for side in BELOW, ABOVE:
                beyond = kin[1 - side][x]
                bans |= by_order[side] * (lowest_bits(side, beyond) | lowest_bits(PAIRED, beyond))
            gains = problem.weights[x] if problem.weights else ()
            kept = (1 << width) - 1 & ~cleared
            yield Step(domains[x], tests, kept, heirs, bans & useful * always, gains, ones, filler)
