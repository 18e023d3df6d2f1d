"""Theorem 2 with one maximal point y as the upper part, for posets that have no narrow layers.

Then M = {y}, and with P = R ∖ y the theorem reads

    a_∅(R) = h(P),    a_{y}(R) = Σ a_U(P) over U ⊇ σ({y})  +  h(R ∖ ↓y).

S- may have too many down-sets for a table of the a_U(P), so only the sums that are asked for are kept. Each
of the three terms counts the maps on P under a *ceiling* on ↓y: 3 for a_∅, 2 for the first sum, and 1 for the
second. So h(R) under any ceilings is a sum of h(P) under lower ones, with a term for each value of y, and
that holds for a chain of any length. The ceilings on a sub-poset are a column of masks: for each value v but
the highest, the points that must be at most v.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from homcheck.model import Budget, bits
from homcheck.model.declines import TooLarge, TooSlow
from homcheck.model.masks import mask_of
from homcheck.recursion import tuning
from homcheck.recursion.arrays import Array, words
from homcheck.recursion.costs import PeelingStep
from homcheck.recursion.peeling_orders import Tree

_MIX = np.uint64(0x9E3779B97F4A7C15)


class _Step(NamedTuple):
    """The theorem for one connected sub-poset, under all the ceilings that are asked for."""

    asked: int
    terms: list[Array]
    """For each value of y, which of the ceilings allow it."""
    lower: list[Array]
    """For each component of P, and for all terms in a row: the place of their ceilings among its own."""


def count(tree: Tree, domains: Sequence[int], budget: Budget) -> int:
    """h of the poset. The domains use the values from 1 up, and follow the numbering of the tree."""
    steps = _steps(tree, domains, budget)
    # For a sub-poset that its parent has yet to use, a count for each of its ceilings.
    h: dict[int, Array] = {}
    for y in range(len(domains)):
        asked, terms, lower = steps.pop()
        tables = [h.pop(child) for child in tree.children[y]]
        # A machine word is used only where this bound on every product and sum fits into it.
        bound = len(terms)
        for table in tables:
            bound *= max(1, int(table.max()))
        kind = np.uint64 if bound < 1 << 64 else object
        products = np.ones(sum(map(np.count_nonzero, terms)), np.uint64)
        for table, places in sorted(zip(tables, lower, strict=True), key=lambda pair: len(pair[0])):
            fits = table.dtype != object and int(products.max(initial=0)) * int(table.max()) < 1 << 64
            products = products * (table if fits else table.astype(object)).take(places)
        h[y], start = np.zeros(asked, kind), 0
        products = products.astype(kind, copy=False)
        for columns in map(np.flatnonzero, terms):
            h[y][columns] += products[start : start + len(columns)]
            start += len(columns)
    return int(h[len(domains) - 1][0])


def _steps(tree: Tree, domains: Sequence[int], budget: Budget) -> list[_Step]:
    """From the top down, the ceilings that each sub-poset is asked for, by value, word and column."""
    size, levels = len(domains), max(domains).bit_length() - 2
    # A ceiling that a point's own domain implies is not noted.
    exceeding = words([mask_of(x for x in range(size) if domains[x] >> v + 2) for v in range(levels)], size).T
    cones, subtrees = words(tree.cones, size).T, words(tree.subtrees, size).T
    seconds, stored = 0.0, 0
    waiting = {size - 1: np.zeros((levels, cones.shape[1], 1), np.uint64)}
    steps = []
    for y in range(size - 1, -1, -1):
        ceilings, first = waiting.pop(y), _span(tree, y).start
        # Row v - 1 says which of the ceilings keep y at v or below.
        at_most = (ceilings[:, y // 64 - first] >> np.uint64(y % 64) & 1).astype(bool)
        values = list(bits(domains[y]))
        terms = [~at_most[v - 2] if v > 1 else np.ones(ceilings.shape[2], bool) for v in values]
        a_term = tuning.WORKING_TERM_BYTES + tuning.WORKING_ROW_BYTES * ceilings[..., 0].size
        working = ceilings.nbytes + int(sum(map(np.count_nonzero, terms))) * a_term
        if (needed := stored + working + sum(other.nbytes for other in waiting.values())) > budget.memory:
            raise TooLarge(needed + tuning.INTERPRETER_BYTES)
        points, components = tree.subtrees[y].bit_count(), len(tree.children[y])
        seconds += PeelingStep.of(ceilings.shape[2], levels + 1, points, components).seconds
        if seconds > tuning.OVERRUN * budget.seconds:
            raise TooSlow(seconds)
        lower, allowing = [], [term.nonzero()[0] for term in terms]
        for child in tree.children[y]:
            span = _span(tree, child)
            part = ceilings[:, span.start - first : span.stop - first] & subtrees[child, span, None]
            cone = (cones[y] & subtrees[child] & exceeding)[:, span, None]
            if part.shape[2] < tuning.MANY_CEILINGS or 2 * tree.subtrees[child].bit_count() > points:
                waiting[child], places = _lowered(part, allowing, values, cone)
            else:  # a small component has few ceilings, so its repeats go first
                few, place = _distinct(part)
                waiting[child], places = _lowered(few, [np.arange(few.shape[2])] * len(values), values, cone)
                rows = zip(places.reshape(len(values), -1), allowing, strict=True)
                places = np.concatenate([row.take(place.take(columns)) for row, columns in rows])
            lower.append(places)
        steps.append(_Step(ceilings.shape[2], terms, lower))
        stored += sum(array.nbytes for array in terms + lower)
    return steps


def _span(tree: Tree, y: int) -> slice:
    """The words that hold the sub-poset of y."""
    return slice((y + 1 - tree.subtrees[y].bit_count()) // 64, y // 64 + 1)


def _lowered(ceilings: Array, allowing: list[Array], values: list[int], cone: Array) -> tuple[Array, Array]:
    """For each value of y, the ceilings that allow it come down to it on the cone."""
    lowered, start = ceilings.take(np.concatenate(allowing), 2), 0
    for v, columns in zip(values, allowing, strict=True):
        lowered[v - 1 :, :, start : start + len(columns)] |= cone[v - 1 :]
        start += len(columns)
    return _distinct(lowered)


def _distinct(ceilings: Array) -> tuple[Array, Array]:
    """The columns without repeats, and the place of each among them.

    Each column meets the one that is left in its slot of a hash table. Those that differ from it try again.
    """
    columns = ceilings.shape[2]
    rows = [row for row in ceilings.reshape(-1, columns) if (row != row[0]).any()]  # the others tell nothing
    key = np.zeros(columns, np.uint64)
    for row in rows:
        key ^= row
        key *= _MIX
        key ^= key >> 32
    every = np.arange(columns)
    number = np.int32 if columns <= 1 << 31 else np.int64  # holds the number of any column
    twin, unmatched = np.empty_like(every), every  # equal columns get the same twin, which is one of them
    while len(key):
        key *= _MIX
        slot = (key >> 63 - len(key).bit_length()).view(np.int64)
        table = np.empty(2 << len(key).bit_length(), number)
        table[slot] = unmatched
        met = table.take(slot).astype(np.intp)
        twin[slice(None) if unmatched is every else unmatched] = met
        differs = np.zeros(len(key), bool)
        for row in rows:
            differs |= row.take(met) != (row if unmatched is every else row.take(unmatched))
        again = differs.nonzero()[0]
        unmatched, key = unmatched.take(again), key.take(again)
    first = (twin == every).nonzero()[0]
    places = np.empty(columns, np.min_scalar_type(len(first)))
    places[first] = every[: len(first)]
    return ceilings.take(first, 2), places.take(twin)
