"""The paper, executable.

F. a Campo, "A recursive approach for the enumeration of the homomorphisms from a poset P to the chain C_3"
(2021). A set of points is given by their labels, and comes back as a frozenset. The counts here are the
recursion's alone; `homcheck coefficients` and `homcheck.count` confirm them.
"""

from homcheck.recursion.paper.links import Link
from homcheck.recursion.paper.products import (
    chain_coefficients,
    diamond_coefficients,
    lambda_coefficients,
    lambda_floor,
)
from homcheck.recursion.paper.subsets import down_sets
from homcheck.recursion.paper.triangles import (
    path_count,
    triangle_coefficients,
    triangle_polynomial,
    triangle_sum,
)
from homcheck.recursion.paper.vertical_sums import VerticalSum

__all__ = [
    "Link",
    "VerticalSum",
    "chain_coefficients",
    "diamond_coefficients",
    "down_sets",
    "lambda_coefficients",
    "lambda_floor",
    "path_count",
    "triangle_coefficients",
    "triangle_polynomial",
    "triangle_sum",
]
