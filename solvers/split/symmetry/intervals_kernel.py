"""The sum of `intervals`, compiled. It floods the components of many intervals at once, one a lane."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from homcheck.model import Budget, Poset
from homcheck.model.declines import TooSlow
from homcheck.solvers.split.hasse import down_sets
from homcheck.solvers.split.machine import words as w
from homcheck.solvers.split.machine.compiling import kernel, prepare, subroutine
from homcheck.solvers.split.machine.threads import together
from homcheck.solvers.split.machine.words import Words
from homcheck.solvers.split.memory import Hold
from homcheck.solvers.split.race import Method
from homcheck.solvers.split.symmetry.intervals_arrays import images, slides
from homcheck.solvers.split.symmetry.orbits_kernel import LOW, MEMBERS, Orbits
from homcheck.solvers.split.thresholds.branching import closure
from homcheck.solvers.split.thresholds.branching_kernel import Search
from homcheck.solvers.split.thresholds.formula import of_down_sets

# With N down-sets, below(u) and 2^components are at most N. So a doubled term is at most 2^57, and the sums
# of the upper and of the lower halves of N terms stay below 2^60.
MOST_DOWN_SETS = 1 << 28
_LANES = (0,) * 32
_ROOM = 64  # words after the end of a list, for a last vector
_BATCH, _CHUNK = 32, 1 << 15  # how many v meet how many u at a time, which stay in the cache


class Lowers(NamedTuple):
    """Down-sets u with below(u)."""

    sets: Words
    below: Words

    @classmethod
    def empty(cls, length: int) -> "Lowers":
        return cls(*np.zeros((2, length + _ROOM), np.int64))


class Rule(NamedTuple):
    slides: Words
    """The pairs of `intervals_arrays.slides`."""
    doubled: int
    """1 if an interval also stands for its dual, else 0."""
    balance: int
    """It does not if the sizes of its ends add up to this."""


def prepare_all() -> None:
    Search.prepare(64)
    Orbits.prepare()
    lowers = Lowers(w.NONE, w.NONE)
    prepare(_sums, Rule(w.NONE, 0, 0), lowers, 0, w.NONE, w.NONE, lowers, lowers)


def interval_sum(poset: Poset, group: list[bytes], self_dual: bool, budget: Budget, hold: Hold) -> Method:
    """A duality takes [u, v] to an interval with an equal term, and |u| + |v| to 2 |W| minus that."""
    orbits, taken, total = Orbits.of(down_sets(poset), group, poset.size), [], 0
    while len(rows := orbits.take(1 << 16)):
        taken.append(rows)
        total += int(rows[:, MEMBERS].sum())
        if total > MOST_DOWN_SETS:
            raise TooSlow
        hold(held := 24 * total + 150 * sum(map(len, taken)))
    rows = np.concatenate(taken)
    sizes = np.bitwise_count(rows[:, LOW].view(np.uint64))
    order = np.argsort(sizes, kind="stable")
    chosen, members, sizes = rows[order, LOW], rows[order, MEMBERS], sizes[order]
    below, above = _below_and_above(poset, chosen, lambda amount: hold(held + amount))

    lowers = _all_of_orbits(chosen, members, below, group)
    ends = np.cumsum(members)
    moves = w.pack([number for slide in slides(poset) for number in slide], 1)
    rule = Rule(moves, int(self_dual), poset.size if self_dual else -1)

    batches = []  # how many u are small enough, and some v of one size
    for size in range(poset.size + 1):
        start, stop = np.searchsorted(sizes, [size, size + 1]).tolist()
        largest = min(size, poset.size - size) if self_dual else size
        small = int(ends[np.searchsorted(sizes, largest + 1) - 1])
        batches += [(small, slice(at, min(at + _BATCH, stop))) for at in range(start, stop, _BATCH)]

    def work(waiting: Iterator[tuple[int, slice]]) -> int:
        found, spaces = 0, (Lowers.empty(_CHUNK), Lowers.empty(_CHUNK))
        for small, batch in waiting:  # threads share the iterator; taking from one over a list is atomic
            sums = np.zeros(2 * len(chosen[batch]), np.int64)
            _sums(rule, lowers, small, chosen[batch], sums, *spaces)
            factors = zip(
                sums.reshape(-1, 2).tolist(), above[batch].tolist(), members[batch].tolist(), strict=True
            )
            found += sum((low + (high << 32)) * outer * size for (low, high), outer, size in factors)
        return found

    count, per_pair = 0, 2.5e-9 * (2 + len(moves) // 2) * total**-0.2
    while batches:
        needed = per_pair * sum(small * (batch.stop - batch.start) for small, batch in batches)
        budget.forecast(needed)
        yield min(needed, budget.seconds)
        threads = budget.cores()
        count += sum(together(work, [iter(batches[: 16 * threads])] * threads))
        del batches[: 16 * threads]
    return count


def _all_of_orbits(chosen: Words, members: Words, below: Words, group: list[bytes]) -> Lowers:
    """Every down-set, orbit by orbit. `members` has the sizes of the orbits."""
    total = int(members.sum())
    lowers, filled = Lowers.empty(total), 0
    for block in images(chosen.view(np.uint64), group):
        block.sort(axis=1)
        distinct = np.ones(block.shape, bool)
        distinct[:, 1:] = block[:, 1:] != block[:, :-1]
        found = block[distinct].view(np.int64)
        lowers.sets[filled : filled + len(found)] = found
        filled += len(found)
    lowers.below[:total] = np.repeat(below, members)
    return lowers


def _below_and_above(poset: Poset, sets: Words, hold: Hold) -> tuple[Words, Words]:
    """How many down-sets lie below each of some, and above it: those of the set, and of its complement."""
    formula = of_down_sets(poset)
    search = Search(formula.implied, closure(formula).fixes, hold)
    # A query is a set of two words and then a factor, which its count replaces. A count fits that word, since
    # it is at most MOST_DOWN_SETS.
    queries = np.zeros((2, len(sets), 3), np.int64)
    queries[:, :, 0] = sets, sets ^ w.pack([(1 << poset.size) - 1], 1)
    queries[:, :, 2] = 1
    job = search.job(queries)
    while search.advance([job]) == [None]:
        pass
    return queries[0, :, 2], queries[1, :, 2]


@kernel
def _sums(
    rule: Rule, lowers: Lowers, small: int, uppers: Words, sums: Words, near: Lowers, own: Lowers
) -> None:
    """For each v, the terms of the first `small` u: the sums of their lower and of their upper halves."""
    union = 0  # neighbours in the search are alike, so their union rules out most u
    for place in range(len(uppers)):
        union |= w.get(uppers, place)
    chunk = len(near.sets) - _ROOM
    for start in range(0, small, chunk):
        candidates = _sift(lowers, start, min(start + chunk, small), union, near)
        for place in range(len(uppers)):
            count = _sift(near, 0, candidates, w.get(uppers, place), own)
            _open(rule, own, count, w.get(uppers, place))
            low, high = _flood(rule.slides, own, count)
            w.put(sums, 2 * place, w.get(sums, 2 * place) + low)
            w.put(sums, 2 * place + 1, w.get(sums, 2 * place + 1) + high)


@subroutine
def _sift(lowers: Lowers, start: int, stop: int, within: int, kept: Lowers) -> int:
    """Copy the subsets of a set, and return how many there are."""
    count = 0
    while start < stop:
        subsets = w.matches(lowers.sets, start, ~within, 0)
        if stop - start < 64:
            subsets &= ~(-1 << stop - start)
        while subsets:
            w.put(kept.sets, count, w.get(lowers.sets, start + w.lowest(subsets)))
            w.put(kept.below, count, w.get(lowers.below, start + w.lowest(subsets)))
            subsets &= subsets - 1
            count += 1
        start += 64
    return count


@subroutine
def _open(rule: Rule, lowers: Lowers, count: int, upper: int) -> None:
    """Replace each u by v - u without its isolated points, and double below(u) for each of those."""
    moves, zero = rule.slides, w.spread(0, _LANES)
    for place in range(0, count, len(_LANES)):
        lower = w.load(lowers.sets, place, _LANES)
        rest, tied = lower ^ w.spread(upper, _LANES), zero
        for move in range(len(moves) >> 1):
            w.short()
            step = w.spread(w.get(moves, 2 * move), _LANES)
            covered = rest & rest >> step & w.spread(w.get(moves, 2 * move + 1), _LANES)
            tied = tied | covered | covered << step
        balanced = w.equal(w.lane_sizes(lower), w.spread(rule.balance - w.ones(upper), _LANES))  # -1 if so
        doublings = w.spread(rule.doubled, _LANES) + balanced + w.lane_sizes(rest ^ tied)
        w.store(lowers.sets, place, tied)
        doublings = doublings & w.spread(63, _LANES)  # a longer shift is undefined, even past the end
        w.store(lowers.below, place, w.load(lowers.below, place, _LANES) << doublings)
    w.store(lowers.sets, count, zero)  # what `_flood` reads past the end adds nothing
    w.store(lowers.below, count, zero)


@subroutine
def _flood(moves: Words, lowers: Lowers, count: int) -> tuple[int, int]:
    """Double each term for each component of its set. A lane that has finished takes the next set.

    In each lane, `rest` has the components that are still to be counted, and `grown` what has been flooded of
    the first. A round spreads it up and down the covers. Returns the sums of the halves of the terms.
    """
    zero = w.spread(0, _LANES)
    low = high = rest = grown = term = zero
    place = 0
    while True:
        idle = w.equal(rest, zero)
        low = low + (term & idle & w.spread(0xFFFFFFFF, _LANES))
        high = high + ((term & idle) >> w.spread(32, _LANES))
        if place == count and w.empty(rest):
            return w.lane_sum(low), w.lane_sum(high)
        rest, taken = w.refill(rest, idle, lowers.sets, place)
        term, _ = w.refill(term, idle, lowers.below, place)
        place = min(place + taken, count)
        flooded = grown = grown | rest & zero - rest  # a flood starts at the lowest point
        for move in range(len(moves) >> 1):
            w.short()
            able = grown & w.spread(w.get(moves, 2 * move + 1), _LANES)
            grown = grown | able << w.spread(w.get(moves, 2 * move), _LANES)
        grown = grown & rest
        for move in range(len(moves) >> 1):
            w.short()
            moved = grown >> w.spread(w.get(moves, 2 * move), _LANES)
            grown = grown | moved & w.spread(w.get(moves, 2 * move + 1), _LANES)
        grown = grown & rest
        whole = w.equal(grown, flooded) | w.equal(grown, rest)
        term = term + (term & (whole ^ w.equal(rest, zero)))  # an empty set is whole, but no component
        rest, grown = rest ^ (grown & whole), grown ^ (grown & whole)
