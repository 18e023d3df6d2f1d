"""Section 4.1: the coefficients of W x C_k for the top layer, where W is a chain, Λ or ◇.

Each adds up to h(W x C_k), and the last one, a_W, is the number of down-sets of W x C_k.
"""

from itertools import accumulate

from homcheck.recursion.paper.ranges import require
from homcheck.recursion.paper.subsets import Points

_LAMBDA: list[Points] = [
    frozenset(names.split()) for names in ("", "left", "right", "left right", "left right top")
]
"""The down-sets of Λ."""


def chain_coefficients(n: int, k: int) -> list[int]:
    """a_0, …, a_n of C_n x C_k by the recurrence of Theorem 3; a_j belongs to the lowest j points.

    >>> chain_coefficients(3, 3)
    [50, 60, 45, 20]
    """
    n = require("n", n, 0)
    k = require("k", k, 1)
    table = [list(range(1, m + 2)) for m in range(n + 1)]  # table[m] is for C_m x C_1
    for _ in range(k - 1):
        for m in range(1, n + 1):
            tails = list(accumulate(reversed(table[m])))[::-1]
            table[m] = [first + second for first, second in zip(tails, [0, *table[m - 1]], strict=True)]
    return table[n]


def lambda_floor(f: int, k: int) -> int:
    """What floor f of the pyramid D(Λ x C_k) adds to h(Λ x C_k): the closed form printed for F_f(k).

    >>> [lambda_floor(f, 2) for f in range(3)]
    [36, 34, 14]
    """
    k = require("k", k, 0)
    f = require("f", f, 0, k)
    return (f * (f + 2) + 3 * (k + 2) ** 2) * (f + 1) * (k + 1 - f) ** 2 // 12


def lambda_coefficients(k: int) -> dict[Points, int]:
    """a_T(Λ x C_k) in closed form, for each down-set T of `Lambda`.

    >>> list(lambda_coefficients(2).values())
    [14, 17, 17, 22, 14]
    """
    k = require("k", k, 1)
    empty, h = (sum(lambda_floor(f, top) for f in range(top + 1)) for top in (k - 1, k))
    both = k * (k + 1) * (k + 2) * (3 * k + 5) // 12
    whole = (k + 1) * (k + 2) * (2 * k + 3) // 6
    one = (h - empty - both - whole) // 2
    return dict(zip(_LAMBDA, (empty, one, one, both, whole), strict=True))


def diamond_coefficients(k: int) -> dict[Points, int]:
    """a_T(◇ x C_k) by the recurrence on k, for each down-set T of `Diamond`.

    >>> list(diamond_coefficients(2).values())
    [20, 33, 31, 31, 33, 20]
    """
    k = require("k", k, 1)
    empty, bottom, one, both, whole = 0, 0, 0, 0, 1  # k = 0: the empty map, which every first sum counts
    for layers in range(1, k + 1):
        h = empty + bottom + 2 * one + both + whole
        # Without ↓⊥ there remains Λ x C_k, whose a_∅ is h(Λ x C_(k-1)).
        of_empty, of_one, _, of_both, of_whole = lambda_coefficients(layers).values()
        empty, bottom, one, both, whole = (
            h,
            h - empty + of_empty,
            one + both + whole + of_one,
            both + whole + of_both,
            whole + of_whole,
        )
    sets: list[Points] = [frozenset(), *(t | {"bottom"} for t in _LAMBDA)]
    return dict(zip(sets, (empty, bottom, one, one, both, whole), strict=True))
