"""The sum of `intervals`, compiled. It floods the components of 16 intervals at a time."""

from typing import NamedTuple

import numpy as np

from homcheck.model import Budget, Poset
from homcheck.solvers.split import words as w
from homcheck.solvers.split.branching import closure
from homcheck.solvers.split.branching_kernel import Search
from homcheck.solvers.split.compiling import kernel, prepare
from homcheck.solvers.split.formula import of_down_sets
from homcheck.solvers.split.hasse import down_sets
from homcheck.solvers.split.intervals_arrays import images, slides
from homcheck.solvers.split.orbits_kernel import Orbits
from homcheck.solvers.split.race import Hold, Method, TooWide
from homcheck.solvers.split.threads import together
from homcheck.solvers.split.words import Words

# With N down-sets, below(u) and 2^components are at most N. So a doubled term is at most 2^57, and the sums
# of the upper and of the lower halves of N terms stay below 2^60.
MOST_DOWN_SETS = 1 << 28
_LANES = (0,) * 16
_BATCH, _BRANCHES = 256, 4


class Lowers(NamedTuple):
    """Down-sets u with below(u). Both arrays have room for a vector after the last."""

    count_: int
    sets: Words
    below: Words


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
    lowers = Lowers(0, w.NONE, w.NONE)
    prepare(_sift, lowers, 0, lowers)
    prepare(_sum, Rule(w.NONE, 0, 0), lowers, 0)


def interval_sum(poset: Poset, group: list[bytes], self_dual: bool, budget: Budget, hold: Hold) -> Method:
    """A duality takes [u, v] to an interval with an equal term, and |u| + |v| to 2 |W| minus that."""
    orbits, taken, total = Orbits.of(down_sets(poset), group, poset.size), [], 0
    while len(rows := orbits.take(1 << 16)):
        taken.append(rows)
        total += int(rows[:, 2].sum())
        if total > MOST_DOWN_SETS:
            raise TooWide
        hold(held := 40 * total + 150 * sum(map(len, taken)))
    rows = np.concatenate(taken)
    sizes = np.bitwise_count(rows[:, 0].view(np.uint64))
    order = np.argsort(sizes, kind="stable")
    chosen, members, sizes = rows[order, 0], rows[order, 2], sizes[order]
    below, above = _below_and_above(poset, chosen, lambda amount: hold(held + amount))

    sets, filled = np.zeros(total + len(_LANES), np.int64), 0
    for block in images(chosen.view(np.uint64), group):
        block.sort(axis=1)
        distinct = np.ones(block.shape, bool)
        distinct[:, 1:] = block[:, 1:] != block[:, :-1]
        found = block[distinct].view(np.int64)
        sets[filled : filled + len(found)] = found
        filled += len(found)
    values = np.append(np.repeat(below, members), _LANES)
    ends = np.cumsum(members)
    moves = w.pack([number for slide in slides(poset) for number in slide], 1)
    rule = Rule(moves, int(self_dual), poset.size if self_dual else -1)

    def part(lowers: Lowers, batch: range, spaces: list[Lowers], depth: int) -> int:
        """The terms of some v. Neighbours in the search are alike, so their union rules out most u."""
        if depth == len(spaces):
            spaces.append(Lowers(0, np.empty_like(sets), np.empty_like(sets)))
        union = int(np.bitwise_or.reduce(chosen[batch.start : batch.stop]))
        lowers = Lowers(_sift(lowers, union, spaces[depth]), *spaces[depth][1:])
        if len(batch) == 1:
            low, high = _sum(rule, lowers, union)
            return (low + (high << 32)) * int(above[batch.start]) * int(members[batch.start])
        step = -(-len(batch) // _BRANCHES)
        return sum(
            part(lowers, batch[at : at + step], spaces, depth + 1) for at in range(0, len(batch), step)
        )

    batches = []
    for size in range(poset.size + 1):
        start, stop = np.searchsorted(sizes, [size, size + 1]).tolist()
        largest = min(size, poset.size - size) if self_dual else size
        lowers = Lowers(int(ends[np.searchsorted(sizes, largest + 1) - 1]), sets, values)
        batches += [(lowers, range(at, min(at + _BATCH, stop))) for at in range(start, stop, _BATCH)]

    def some(spaces: list[Lowers]) -> int:
        """Batches until the round's are gone. Taking one from a list is atomic."""
        found = 0
        while True:
            try:
                found += part(*round_.pop(), spaces, 0)
            except IndexError:
                return found

    count, workspaces = 0, list[list[Lowers]]()
    per_pair = 4e-10 * (2 + len(moves) // 2) * total**-0.2
    while batches:
        needed = per_pair * sum(lowers.count_ * len(batch) for lowers, batch in batches)
        budget.forecast(needed)
        yield min(needed, budget.seconds)
        threads = max(1, min(budget.cores(), (budget.memory // 2 - held) // (40 * total)))
        workspaces += [[] for _ in range(threads - len(workspaces))]
        hold(held + 40 * total * len(workspaces))
        round_, batches = batches[: 6 * threads], batches[6 * threads :]
        count += sum(together(some, workspaces[:threads]))
    return count


def _below_and_above(poset: Poset, sets: Words, hold: Hold) -> tuple[Words, Words]:
    """How many down-sets lie below each of some, and above it: those of the set, and of its complement."""
    formula = of_down_sets(poset)
    search = Search(formula.implied, closure(formula).fixes, hold)
    queries = np.zeros((2, len(sets), 3), np.int64)
    queries[:, :, 0] = sets, sets ^ w.pack([(1 << poset.size) - 1], 1)
    queries[:, :, 2] = 1
    job = search.job(queries)
    while search.advance([job]) == [None]:
        pass
    return queries[0, :, 2], queries[1, :, 2]


@kernel
def _sift(lowers: Lowers, within: int, kept: Lowers) -> int:
    """Copy the subsets of a set, and return how many there are."""
    count = 0
    for place in range(lowers.count_):
        subset = w.get(lowers.sets, place)
        w.put(kept.sets, count, subset)
        w.put(kept.below, count, w.get(lowers.below, place))
        count += subset & ~within == 0
    return count


@kernel
def _sum(rule: Rule, lowers: Lowers, upper: int) -> tuple[int, int]:
    """The sum of below(u) * 2^components(upper - u), as the sums of the terms' lower and upper halves."""
    moves = rule.slides
    for place in range(lowers.count_, lowers.count_ + len(_LANES)):
        w.put(lowers.sets, place, upper)
        w.put(lowers.below, place, 0)
    zero, half = w.spread(0, _LANES), w.spread(32, _LANES)
    low = high = zero
    for place in range(0, lowers.count_, len(_LANES)):
        lower = w.load(lowers.sets, place, _LANES)
        rest = lower ^ w.spread(upper, _LANES)
        # `equal` gives -1 where it holds. A point without a cover in the interval is a component.
        balanced = w.equal(w.lane_sizes(lower), w.spread(rule.balance - w.ones(upper), _LANES))
        tied = zero
        for move in range(len(moves) >> 1):
            step = w.spread(w.get(moves, 2 * move), _LANES)
            covered = rest & rest >> step & w.spread(w.get(moves, 2 * move + 1), _LANES)
            tied = tied | covered | covered << step
        count = w.spread(rule.doubled, _LANES) + balanced + w.lane_sizes(rest ^ tied)
        rest, grown = tied, zero
        while not w.empty(rest):
            flooded = grown = grown | rest & zero - rest
            for move in range(len(moves) >> 1):
                able = grown & w.spread(w.get(moves, 2 * move + 1), _LANES)
                grown = grown | able << w.spread(w.get(moves, 2 * move), _LANES)
            grown = grown & rest
            for move in range(len(moves) >> 1):
                moved = grown >> w.spread(w.get(moves, 2 * move), _LANES)
                grown = grown | moved & w.spread(w.get(moves, 2 * move + 1), _LANES)
            grown = grown & rest
            whole = w.equal(grown, flooded) | w.equal(grown, rest)
            count = count - (whole ^ w.equal(rest, zero))
            rest, grown = rest ^ (grown & whole), grown ^ (grown & whole)
        terms = w.load(lowers.below, place, _LANES) << (count & w.spread(63, _LANES))
        low, high = low + (terms & w.spread(0xFFFFFFFF, _LANES)), high + (terms >> half)
    return w.lane_sum(low), w.lane_sum(high)
