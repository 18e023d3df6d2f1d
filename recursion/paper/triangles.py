"""Section 4.2: the triangle H(C2, C_k), whose upper part is the diagonal of the pairs (j, k)."""

from itertools import accumulate
from math import comb
from numbers import Integral

from homcheck.recursion.paper.ranges import require


def _row(k: int, x: int) -> list[int]:
    """The values at x of q_0^(k), …, q_k^(k)."""
    row = [1, x]
    for size in range(2, k + 1):
        tails = list(accumulate(reversed(row)))[::-1]
        row = [tails[0], *tails[:-1], x**size]
    return row


def triangle_coefficients(k: int) -> list[int]:
    """a_0(k), …, a_k(k) by Theorem 4; a_j belongs to the lowest j points of the diagonal.

    >>> triangle_coefficients(3)
    [10, 10, 7, 8]
    """
    k = require("k", k, 1)
    return _row(k, 2)


def triangle_polynomial(j: int, k: int) -> list[int]:
    """The coefficients of q_j^(k) of Definition 3, the constant one first. Its value at 2 is a_j(k).

    >>> triangle_polynomial(0, 4)
    [5, 5, 3, 1]
    """
    k = require("k", k, 1)
    j = require("j", j, 0, k)
    # The coefficients are below 4^k, so they are the digits of the value at that number.
    value, digit = _row(k, 4**k)[j], 4**k - 1
    degree = k if j == k else k - 1
    return [value >> 2 * k * i & digit for i in range(degree + 1)]


def path_count(i: int, j: int, k: int) -> int:
    """π_j^(k)(i) of Lemma 3: the paths in G from (i, i) to (k, j). It is the coefficient of x^i in q_j^(k).

    From (m, m) one edge leads to (m + 1, m). From (m, l) with l < m they lead to (m + 1, l + 1) and, if
    l > 0, to (m, l - 1).

    >>> path_count(1, 0, 4)
    5
    """
    k = require("k", k, 0)
    j = require("j", j, 0, k)
    i = require("i", i, 0, k)
    paths = {(i, i): 1}
    for m in range(i + 1, k + 1):
        for height in range(m - 1, -1, -1):
            sources = [(m, height + 1), (m - 1, height - 1)]
            if height == m - 1:
                sources.append((m - 1, m - 1))
            paths[m, height] = sum(paths.get(source, 0) for source in sources)
    return paths.get((k, j), 0)


def triangle_sum(k: int, x: int = 2) -> int:
    """The sum formula of Theorem 5 for q_0^(k+1)(x). At x = 2 it is h(H(C2, C_k)).

    >>> triangle_sum(3)
    35
    """
    k = require("k", k, 0)
    x = int(x) if isinstance(x, Integral) else x  # an integer of NumPy would overflow
    total = 0
    for i in range(k + 1):
        total = total * x + comb(k + i, k) - comb(k + i, k + 1)
    return total
