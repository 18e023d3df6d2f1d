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
from functools import lru_cache, partial
from typing import NamedTuple

from homcheck.model import bits
from homcheck.model.masks import interval
from homcheck.solvers.lattice import tuning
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
        self.network, self.order = network, order
        problem = network.problem
        sum_bits = problem.degree.bit_length()
        self.taken = interval(1, problem.target) << sum_bits >> 1 if problem.surjective else 0
        """The mask of the bits for the values taken."""
        self.places = [0] * len(order)
        for place, x in enumerate(order):
            self.places[x] = place
        self.mixed = [bool(problem.pairs) and self._awaited_by_pair(y) for y in range(len(order))]
        """The points with one field for all their bans, so that equal domains look equal."""
        self.fields: list[dict[int, int]] = [{} for _ in order]
        """For each point and each side that it has a field for, the place of the bit for the value 1."""
        self.frontier: list[float] = []
        """After each step, the logarithm of a rough bound on the number of states."""
        used = self._lay_out(max(1, sum_bits + self.taken.bit_count()))
        self.layout = Layout(problem.target, (used + 63) // 64 * 64, (1 << sum_bits) - 1)

    def _awaited_by_pair(self, y: int) -> bool:
        network, places = self.network, self.places
        return any(
            places[x] < places[y] and network.unit_of[x] != network.unit_of[y] and not network.is_cover(rows)
            for x, rows in network.links[y].items()
        )

    def _lay_out(self, used: int) -> int:
        """Fill `fields` and `frontier`. Takes and returns the number of bits in use."""
        problem, places, fields = self.network.problem, self.places, self.fields
        # In a chain, nothing bans the highest value from below or the lowest from above. Those bits are left
        # out, so a field for bans from above begins one bit after its offset.
        narrow = problem.target - 1 if problem.order is None else problem.target + 1
        spans, skipped = (narrow, narrow, problem.target + 1), (0, int(problem.order is None), 0)
        spare: dict[int, list[int]] = defaultdict(list)  # by their span, the starts of fields that are free
        live = 0
        for x in self.order:
            for side, offset in fields[x].items():
                spare[spans[side]].append(offset + skipped[side])
                live -= 1
            for y, rows in self.network.links[x].items():
                if places[y] > places[x] and (side := self.side(y, rows)) not in fields[y]:
                    if not spare[spans[side]]:
                        spare[spans[side]].append(used)
                        used += spans[side]
                    fields[y][side] = spare[spans[side]].pop() - skipped[side]
                    live += 1
            self.frontier.append(live * math.log(problem.target))
        return used

    def side(self, y: int, rows: Table) -> int:
        """The field of y for a link to it."""
        problem = self.network.problem
        if self.mixed[y]:
            return PAIRED
        return BELOW if rows is problem.upward else ABOVE if rows is problem.downward else PAIRED

    def count(self, counts: Iterable[tuple[int, int]]) -> int:
        """The answer, from the states after the last step and their counts."""
        digit, sums, taken = self.network.problem.digit, self.layout.sums, self.taken
        return sum(count << digit * (state & sums) for state, count in counts if state & taken == taken)

    def steps(self) -> Iterator[Step]:
        return map(_Frontier(self).step, self.order)


def _packed(masks: list[int], width: int) -> int:
    """A mask of values for each value, as one number in which they begin `width` bits apart."""
    return int.from_bytes(b"".join([(mask >> 1).to_bytes(width // 8, "little") for mask in masks]), "little")


def _banned(rows: Table, width: int) -> int:
    """What each value bans under a table, packed."""
    everything = interval(1, len(rows) - 1)
    return _packed([everything & ~row for row in rows[1:]], width)


class _Frontier:
    """The fields that are live, as the steps of a schedule are made one after another.

    Multiplying a packed number by the lowest bits of some fields puts a copy of each of its masks into each
    of those fields.
    """

    def __init__(self, schedule: Schedule) -> None:
        self._schedule, self._fields, self._network = schedule, schedule.fields, schedule.network
        problem, (target, width, sums) = schedule.network.problem, schedule.layout
        self._width, self._chain = width, problem.order is None
        self._everything = everything = interval(1, target)
        # For each side, the values that a field can ban, and packed for each value the bit that bans it.
        self._possible = (everything & ~(self._chain << target), everything & ~(self._chain << 1), everything)
        self._own = [_packed([1 << v & mask for v in range(1, target + 1)], width) for mask in self._possible]
        self._first_bits = _packed([1 << 1] * target, width)
        self._taken = self._own[PAIRED] << sums.bit_length() if problem.surjective else 0
        self._banned = lru_cache(max(4, tuning.CACHED_BITS // (target * width)))(
            partial(_banned, width=width)
        )
        self._by_order = self._banned(problem.upward), self._banned(problem.downward)
        self._kin = schedule.network.comparable
        self._started: set[tuple[int, int]] = set()  # the point and side of each live field
        self._live = [0, 0, 0]  # for each side, the mask of the points whose live field follows the order
        self._useful = schedule.taken  # the bits of live fields for values that their points may take

    def _lowest_bits(self, side: int, points: int) -> int:
        """The offsets of the live fields of those points on one side, as a mask."""
        return sum([1 << self._fields[z][side] for z in bits(self._live[side] & points)])

    def step(self, x: int) -> Step:
        schedule, network, kin = self._schedule, self._network, self._kin
        tests, cleared = self._close(x)
        bans, ones, filler, heirs, fresh = self._taken, 0, 0, [], []
        for y, rows in network.links[x].items():
            if schedule.places[y] < schedule.places[x]:
                continue
            side = schedule.side(y, rows)
            offset = self._fields[y][side]
            bans |= self._banned(rows) << offset
            if side == PAIRED or not self._chain:
                ones |= 1 << offset
                filler |= (self._everything & ~network.domains[y]) >> 1 << offset
            if (y, side) not in self._started:
                self._started.add((y, side))
                self._useful |= (network.domains[y] & self._possible[side]) >> 1 << offset
                heirs += self._heirs(y, side)
                fresh.append((y, side))
        # Only now do the new fields count as live, since none of them can inherit from another.
        for y, side in fresh:
            if kin[BELOW][y] and (side != PAIRED or schedule.mixed[y]):
                self._live[side] |= 1 << y
        # The value of x also bounds the live points that are comparable with it and no neighbours.
        for side, beyond in (BELOW, kin[ABOVE][x]), (ABOVE, kin[BELOW][x]):
            bans |= self._by_order[side] * (
                self._lowest_bits(side, beyond) | self._lowest_bits(PAIRED, beyond)
            )
        bans &= self._useful * self._first_bits
        gains = network.problem.weights[x] if network.problem.weights else ()
        kept = (1 << self._width) - 1 & ~cleared
        return Step(network.domains[x], tests, kept, heirs, bans, gains, ones, filler)

    def _close(self, x: int) -> tuple[int, int]:
        """Take x off the frontier. Returns its tests, and the bits of its fields."""
        tests = cleared = 0
        for side, offset in self._fields[x].items():
            tests |= self._own[side] << offset
            cleared |= self._possible[side] >> 1 << offset
            self._live[side] &= ~(1 << x)
            self._started.remove((x, side))
        self._useful &= ~cleared
        # Where x has no field of its own, those of the points on that side of it say what is banned.
        for side in BELOW, ABOVE:
            if side not in self._fields[x]:
                tests |= self._own[side] * self._lowest_bits(side, self._kin[side][x])
        return tests, cleared

    def _heirs(self, y: int, side: int) -> list[tuple[int, int]]:
        """What a new field inherits: the bans from below of the points below it, and likewise from above."""
        if side == PAIRED and not self._schedule.mixed[y]:
            return []
        heirs, offset = [], self._fields[y][side]
        for source in (BELOW, ABOVE) if side == PAIRED else (side,):
            if mask := self._lowest_bits(source, self._kin[source][y]):
                values = bits((self._network.domains[y] & self._possible[source]) >> 1)
                heirs += [(mask << v, offset + v) for v in values]
        return heirs
