"""A target as words of bits, where conditions on two bits at a time say which words are values.

Such targets are the distributive lattices, trees like V, and their products. A map into one of them is a map
from each point's bits to the chain of 2, under pairs: a basic problem.
"""

from collections.abc import Sequence
from itertools import combinations, product
from typing import NamedTuple

from homcheck.model import Pair, Poset, Problem, bits
from homcheck.model.masks import mask_of
from homcheck.solvers.split.tables import Rows, distinct_tables, is_equality, least, transposed
from homcheck.solvers.split.weights import Weights

_MOST_BITS, _MOST_RELATIONS = 128, 2_000_000
_CLEAR, _SET = 0b010, 0b100  # domains of a bit, which has the value 1 if it is clear and 2 if it is set
_EITHER = _CLEAR | _SET


class Bits(NamedTuple):
    problem: Problem
    weights: Weights
    offset: int
    """What to add to the weight of each map."""
    distributive: bool
    """Whether the target needs no pair."""


def as_bits(problem: Problem, order: Rows, weights: Weights) -> Bits | None:
    """The problem on bits, if it has that form. `order` is the target's table.

    The problem has no formula, is not surjective, and has no empty domain.
    """
    if not all(map(is_equality, distinct_tables(problem.pairs).values())):
        return None
    domains = list(problem.domains)
    for first, _, rows in problem.pairs:
        domains[first] &= sum(rows)
    values = mask_of(value for domain in set(domains) for value in bits(domain))
    below = transposed(order)
    for up, down, upright in (order, below, True), (below, order, False):
        if all(domains) and (holders := _holders(values, up, down)):
            # Bits are set in the higher values, also those that come from the dual.
            holders = holders if upright else [values & ~mask for mask in holders]
            if _pairwise(values, holders) and (
                found := _rewritten(problem, domains, values, holders, weights)
            ):
                return found
    return None


def _holders(values: int, up: Rows, down: Rows) -> list[int]:
    """For each value that is not the join of the others below it, the mask of the values above it.

    Each value is a join of these, so one value is below another exactly if each mask with it has the other.
    """
    holders: list[int] = []
    found: list[int] = []
    for value in sorted(bits(values), key=lambda value: down[value].bit_count()):
        bounds = values
        for lower, mask in zip(found, holders, strict=True):
            if down[value] >> lower & 1:
                bounds &= mask
        if bounds != up[value] & values:
            found.append(value)
            holders.append(up[value] & values)
            if len(holders) > _MOST_BITS:
                return []
    return holders


def _pairwise(values: int, holders: list[int]) -> bool:
    """Whether a word is a value's as soon as each two of its bits are those of some value."""
    # For each beginning of a value's word: the values that begin so, and its bits as their masks.
    beginnings: list[tuple[int, tuple[int, ...]]] = [(values, ())]
    for holder in holders:
        longer = []
        for (alike, sides), side in product(beginnings, (holder, values & ~holder)):
            if alike & side:
                longer.append((alike & side, (*sides, side)))
            elif all(side & other for other in sides):
                return False
        beginnings = longer
    return True


def _rewritten(
    problem: Problem, domains: list[int], values: int, holders: list[int], weights: Weights
) -> Bits | None:
    """Bit k of the point x is the point x * width + k. None if a domain or a weight is not one of bits."""
    width = len(holders)
    sides = [(values & ~mask, mask) for mask in holders]  # the values with each bit clear, and with it set
    pinned = {}
    for domain in set(domains):
        pinned[domain] = [mask_of(k for k in (1, 2) if domain & side[k - 1]) for side in sides]
        meeting = values
        for side, allowed in zip(sides, pinned[domain], strict=True):
            meeting &= values if allowed == _EITHER else side[least(allowed) - 1]
        if meeting != domain:
            return None
    shares = {row: _shared(row, values, holders) for row in set(map(tuple, weights))}
    if None in shares.values():
        return None
    steps, links = _between_bits(holders, sides)
    if (problem.size * (len(steps) + len(links)) + len(problem.covers) * width) > _MOST_RELATIONS:
        return None
    starts = range(0, problem.size * width, width)
    covers = [(start + j, start + k) for start in starts for j, k in steps]
    covers += [(a * width + k, b * width + k) for a, b in problem.covers for k in range(width)]
    pairs = [Pair(start + j, start + k, rows) for start in starts for j, k, rows in links]
    equal = (0, _CLEAR, _SET)
    pairs += [Pair(a * width + k, b * width + k, equal) for a, b, _ in problem.pairs for k in range(width)]
    allowed_bits = tuple(allowed for domain in domains for allowed in pinned[domain])
    offset, bit_weights = 0, []
    for base, gains in filter(None, (shares[tuple(row)] for row in weights)):
        offset += base + sum(min(gain, 0) for gain in gains)
        bit_weights += [(0, max(-gain, 0), max(gain, 0)) for gain in gains]
    basic = Problem(Poset(range(len(allowed_bits)), tuple(covers)), 2, allowed_bits, tuple(pairs))
    return Bits(basic, bit_weights, offset, not links)


def _between_bits(
    holders: list[int], sides: list[tuple[int, int]]
) -> tuple[list[tuple[int, int]], list[Pair]]:
    """The covers and the pairs among the bits of one point.

    Inclusions between the masks order the bits, and what else two bits cannot be together is a pair.
    """
    width = len(holders)
    smaller = [
        mask_of(j for j, other in enumerate(holders) if not other & ~mask and j != k)
        for k, mask in enumerate(holders)
    ]
    steps = [
        (j, k)
        for k in range(width)
        for j in bits(smaller[k])
        if not any(smaller[i] >> j & 1 for i in bits(smaller[k]))
    ]
    tables: dict[Rows, Rows] = {}
    links = []
    for j, k in combinations(range(width), 2):
        rows = (0, *(mask_of(b for b in (1, 2) if side & sides[k][b - 1]) for side in sides[j]))
        if rows != (0, _EITHER, _EITHER) and not (smaller[k] >> j | smaller[j] >> k) & 1:
            links.append(Pair(j, k, tables.setdefault(rows, rows)))
    return steps, links


def _shared(row: Sequence[int], values: int, holders: list[int]) -> tuple[int, list[int]] | None:
    """A point's weight as a constant plus a gain for each bit that is set, if it has that form."""
    words = {mask_of(k for k, mask in enumerate(holders) if mask >> v & 1): row[v] for v in bits(values)}
    gains = []
    for bit in (1 << k for k in range(len(holders))):
        steps = (words[word | bit] - words[word] for word in words if not word & bit and word | bit in words)
        gains.append(next(steps, 0))
    bases = {weight - sum(gains[k] for k in bits(word)) for word, weight in words.items()}
    return (bases.pop(), gains) if len(bases) == 1 else None
