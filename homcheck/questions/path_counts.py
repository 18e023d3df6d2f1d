"""The coefficients of the paper's Theorem 5, each beside a problem that it must count."""

from homcheck.builders.named import chain
from homcheck.model import Problem
from homcheck.model.masks import interval
from homcheck.recursion import triangle_polynomial


def path_counts(k: int) -> list[tuple[int, Problem]]:
    """The coefficient of x^(k-i) in q_0^(k+1) also counts the maps from C_i with xi(j) <= k - i + j."""
    return [
        (paths, Problem(chain(i), k, tuple(interval(1, k - i + j) for j in range(1, i + 1))))
        for i, paths in enumerate(reversed(triangle_polynomial(0, k + 1)))
    ]
