"""Plain Python for saying what a constraint from a paper means. Nothing here uses homcheck.

A map `f` is a dict from the labels of points to the labels of values.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, product


class Order:
    """A finite poset, from its labels and its covers as pairs of indices (lower, upper)."""

    def __init__(self, labels, covers):
        self.points = list(labels)
        self.covers = [(self.points[a], self.points[b]) for a, b in covers]
        self._up = {x: {x} for x in self.points}
        self._rank = dict.fromkeys(self.points, 0)
        for _ in self.points:
            for x, y in self.covers:
                self._up[x] |= self._up[y]
                self._rank[y] = max(self._rank[y], self._rank[x] + 1)
        self._down = {y: {x for x in self.points if y in self._up[x]} for y in self.points}
        self.bottom = _first(set(self.points), self._up)
        self.top = _first(set(self.points), self._down)

    def __iter__(self):
        return iter(self.points)

    def le(self, x, y):
        return y in self._up[x]

    def lt(self, x, y):
        return x != y and self.le(x, y)

    def comparable(self, x, y):
        return self.le(x, y) or self.le(y, x)

    def covered(self, x, y):
        """Whether y covers x."""
        return (x, y) in self.covers

    def join(self, x, y):
        """The least upper bound, or None if there is none."""
        return _first(self._up[x] & self._up[y], self._up)

    def meet(self, x, y):
        """The greatest lower bound, or None if there is none."""
        return _first(self._down[x] & self._down[y], self._down)

    def rank(self, x):
        """The number of covers in a longest chain that ends in x."""
        return self._rank[x]


def _first(subset, reach):
    return next((x for x in subset if subset <= reach[x]), None)


# Quantifiers. Each argument of the condition runs through the whole domain.


def _outcomes(domain, condition):
    return (condition(*args) for args in product(domain, repeat=condition.__code__.co_argcount))


def every(domain, condition):
    return all(_outcomes(domain, condition))


def some(domain, condition):
    return any(_outcomes(domain, condition))


def tally(domain, condition):
    return sum(map(bool, _outcomes(domain, condition)))


def ints(first, last):
    """The integers from first to last, both included."""
    return range(first, last + 1)


# Labels.


def cat(*labels):
    """The flat label of a point of a product, from those of its factors."""
    return tuple(c for label in labels for c in (label if isinstance(label, tuple) else (label,)))


@cache
def num(label):
    """The exact number that a label spells."""
    return Fraction(label)


def nums(labels):
    return [num(x) for x in labels]


def flip(x):
    """The complement of a point of a Boolean lattice whose coordinates are 1 and 2."""
    return tuple(3 - c for c in x)


# Reading a map.


def op(f, *args):
    """The value of an operation whose arguments may be tuples themselves."""
    return f[cat(*args)]


def at(f, *numbers):
    """The value, as a number, at the point whose coordinates spell these numbers."""
    return next(num(v) for x, v in f.items() if tuple(nums(cat(x))) == numbers)


def total(f):
    return sum(nums(f.values()))


def seq(f):
    """The values of a map on integers, as a list."""
    return [f[i] for i in sorted(f)]


def steps(f):
    """The pairs of neighbouring entries of that list."""
    return list(pairwise(seq(f)))


def triples(f):
    """The runs of three neighbouring entries."""
    w = seq(f)
    return list(zip(w, w[1:], w[2:], strict=False))


def subwords(f, length):
    """The subsequences of a given length, neighbouring or not."""
    return list(combinations(seq(f), length))


def row(f, i):
    return [f[x] for x in sorted(f) if x[0] == i]


def column(f, j):
    return [f[x] for x in sorted(f) if x[1] == j]


def shifts(f, *offset):
    """The pairs (f(x), f(x + offset)) for which both points exist."""
    moved = {x: tuple(c + d for c, d in zip(x, offset, strict=True)) for x in f}
    return [(f[x], f[y]) for x, y in moved.items() if y in f]


# Laws of a binary operation on a set.


def associative(f, domain):
    return every(domain, lambda x, y, z: op(f, op(f, x, y), z) == op(f, x, op(f, y, z)))


def commutative(f, domain):
    return every(domain, lambda x, y: op(f, x, y) == op(f, y, x))


def idempotent(f, domain):
    return all(op(f, x, x) == x for x in domain)


def neutral(f, domain, e):
    return all(op(f, e, x) == x == op(f, x, e) for x in domain)


def absorbing(f, domain, a):
    return all(op(f, a, x) == a == op(f, x, a) for x in domain)


def uninorm(f, domain, e):
    """A commutative monoid with unit e: a t-norm if e is the top, a t-conorm if it is the bottom."""
    return neutral(f, domain, e) and commutative(f, domain) and associative(f, domain)
