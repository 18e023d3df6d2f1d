"""The posets that have names, and their sizes, which are known before they are built."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from homcheck.builders import coxeter, young
from homcheck.builders.constructions import product
from homcheck.model.errors import InputError
from homcheck.model.poset import Poset

_Blocks = tuple[int, ...]


def chain(n: int) -> Poset:
    return Poset(tuple(range(1, n + 1)), tuple(itertools.pairwise(range(n))))


def antichain(n: int) -> Poset:
    return Poset(tuple(range(1, n + 1)), ())


def boolean(n: int) -> Poset:
    return product([chain(2)] * n)


def fence(n: int) -> Poset:
    """1 < 2 > 3 < 4 …"""
    return Poset.from_rule(range(1, n + 1), lambda x: [y for y in (x - 1, x + 1) if x % 2 and 1 <= y <= n])


def crown(n: int) -> Poset:
    """The fence on 2n points, closed by 1 < 2n."""
    return Poset.from_rule(range(1, 2 * n + 1), lambda x: {x + 1, x - 1 or 2 * n} if x % 2 else ())


def modular(n: int) -> Poset:
    """M_n: the points 1..n, unrelated, between `bottom` and `top`."""
    covers = [(0, x) for x in range(1, n + 1)] + [(x, n + 1) for x in range(1, n + 1)]
    return Poset(("bottom", *range(1, n + 1), "top"), tuple(covers or [(0, 1)]))


def _factorise(n: int) -> dict[int, int]:
    if not 1 <= n < 10**100:
        raise InputError("Divisors(n) needs n of at least 1 and at most 100 digits", "Use another n.")
    exponents: dict[int, int] = {}
    prime = 2
    while prime * prime <= n:
        if prime > 10**6:
            raise InputError(
                "the prime factors of n in Divisors(n) are over the limit",
                "Use smaller primes: only the exponents shape the poset.",
            )
        while n % prime == 0:
            exponents[prime] = exponents.get(prime, 0) + 1
            n //= prime
        prime += 1 if prime == 2 else 2
    return exponents | ({n: 1} if n > 1 else {})


def divisors(n: int) -> Poset:
    """The divisors of n by divisibility."""
    exponents = _factorise(n)
    powers = ([prime**e for e in range(most + 1)] for prime, most in exponents.items())
    points = sorted(math.prod(choice) for choice in itertools.product(*powers))
    return Poset.from_rule(points, lambda d: [d * prime for prime in exponents if n % (d * prime) == 0])


def _set_partitions(n: int, crossing: bool) -> Poset:
    """A partition of 1..n is the tuple of each number's block, with blocks numbered as they first appear."""
    # Each partial partition comes with the blocks that the next number may join.
    partial: list[tuple[_Blocks, _Blocks]] = [((), ())]
    for _ in range(n):
        longer = []
        for blocks, still_open in partial:
            joinable = (*still_open, max(blocks, default=0) + 1)
            # Without crossings, joining a block closes those that began after it.
            longer += [((*blocks, b), tuple(c for c in joinable if crossing or c <= b)) for b in joinable]
        partial = longer
    points = dict.fromkeys(blocks for blocks, _ in partial)

    def merges(blocks: _Blocks) -> Iterator[_Blocks]:
        for first, second in itertools.combinations(range(1, max(blocks, default=0) + 1), 2):
            merged = tuple(first if b == second else b - (b > second) for b in blocks)
            if merged in points:
                yield merged

    return Poset.from_rule(points, merges)


def partitions(n: int) -> Poset:
    """The set partitions of 1..n, finer below coarser."""
    return _set_partitions(n, crossing=True)


def non_crossing(n: int) -> Poset:
    return _set_partitions(n, crossing=False)


def tamari(n: int) -> Poset:
    """Binary trees under right rotation; a tree is the sizes of its nodes' right subtrees, in in-order."""
    trees: list[list[tuple[int, ...]]] = [[()]]
    for size in range(1, n + 1):
        shapes = (itertools.product(trees[k], trees[size - 1 - k]) for k in range(size))
        trees.append([(*left, len(right), *right) for shape in shapes for left, right in shape])

    def rotations(tree: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        for node, right in enumerate(tree):
            # The node is a left child if its parent follows it and no earlier subtree ends where it does.
            parent = node + right + 1
            if parent < n and all(other + tree[other] + 1 != parent for other in range(node)):
                yield (*tree[:node], right + 1 + tree[parent], *tree[node + 1 :])

    return Poset.from_rule(sorted(trees[n]), rotations)


def _bell(n: int) -> int:
    row = [1]
    for _ in range(n):
        row = list(itertools.accumulate(row, initial=row[-1]))
    return row[0]


def _catalan(n: int) -> int:
    return math.comb(2 * n, n) // (n + 1)


class Series(NamedTuple):
    """A poset for each n. `size` is exact up to the limit on points, and over the limit beyond."""

    build: Callable[[int], Poset]
    size: Callable[[int], int]


def _capped(size: Callable[[int], int]) -> Callable[[int], int]:
    """For sizes that are over the limit at n = 20 already, and would take long to compute for a huge n."""
    return lambda n: size(min(n, 20))


SERIES = {
    "C": Series(chain, lambda n: n),
    "A": Series(antichain, lambda n: n),
    "B": Series(boolean, _capped(lambda n: 1 << n)),
    "Fence": Series(fence, lambda n: n),
    "Crown": Series(crown, lambda n: 2 * n),
    "Divisors": Series(divisors, lambda n: math.prod(e + 1 for e in _factorise(n).values())),
    "Partitions": Series(partitions, _capped(_bell)),
    "NonCrossing": Series(non_crossing, _capped(_catalan)),
    "Tamari": Series(tamari, _capped(_catalan)),
    "M": Series(modular, lambda n: n + 2),
    "Dyck": Series(young.dyck, _capped(_catalan)),
    "Weak": Series(coxeter.weak, _capped(math.factorial)),
    "Bruhat": Series(coxeter.bruhat, _capped(math.factorial)),
}


def _small(labels: str, covers: Sequence[tuple[int, int]]) -> Poset:
    return Poset(tuple(labels.split()), tuple(covers))


SMALL = {
    "Lambda": _small("left right top", [(0, 2), (1, 2)]),
    "V": _small("bottom left right", [(0, 1), (0, 2)]),
    "N": _small("a b c d", [(0, 2), (1, 2), (1, 3)]),
    "Diamond": _small("bottom left right top", [(0, 1), (0, 2), (1, 3), (2, 3)]),
    "N5": _small("bottom a b c top", [(0, 1), (0, 3), (1, 2), (2, 4), (3, 4)]),
}
