"""Each poset that an expression can name, from its definition: a set, and when one member is below another.

This is the second witness for the builders, which work with covers and share nothing with it.
"""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from homcheck.notation.plain.order import Name, name_of

_T = TypeVar("_T")
MOST_POINTS = 64
_MOST_CANDIDATES = 5000


class TooLarge(Exception):
    """A poset or a group is too large for a plain witness."""


@dataclass(frozen=True)
class Definition:
    names: tuple[Name, ...]
    order: frozenset[tuple[int, int]]
    """All pairs of places in `names` with x <= y."""

    @property
    def places(self) -> range:
        return range(len(self.names))

    @cached_property
    def covers(self) -> set[tuple[int, int]]:
        less = {(x, y) for x, y in self.order if x != y}
        return {(x, y) for x, y in less if not any((x, z) in less and (z, y) in less for z in self.places)}

    @cached_property
    def lengths(self) -> list[int]:
        """The numbers of coordinates that names have, in increasing order."""
        return sorted({len(name) for name in self.names}) or [0]

    @cached_property
    def has_numbers(self) -> bool:
        """Whether there are coordinates, and all are numbers."""
        return self.lengths[0] > 0 and all(isinstance(part, int) for name in self.names for part in name)

    @cached_property
    def extremes(self) -> list[str]:
        """Which of `bottom` and `top` it has."""
        bottom = any(all((x, y) in self.order for y in self.places) for x in self.places)
        top = any(all((x, y) in self.order for x in self.places) for y in self.places)
        return ["bottom"] * bottom + ["top"] * top

    @cached_property
    def is_lattice(self) -> bool:
        cones = [frozenset(y for y in self.places if (x, y) in self.order) for x in self.places]
        return len(self.extremes) == 2 and all(a & b in cones for a in cones for b in cones)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether arithmetic works on it as a target."""
        numbers = {x: n[0] for x, n in enumerate(self.names) if len(n) == 1 and isinstance(n[0], int)}
        rising = len(numbers) == len(self.names) and all(numbers[x] <= numbers[y] for x, y in self.order)
        is_chain = 2 * len(self.order) == len(self.names) * (len(self.names) + 1)
        return is_chain and (rising or not numbers)

    def listed_as(self, names: Sequence[Name]) -> "Definition":
        """The same poset with its points in this order."""
        place = [names.index(name) for name in self.names]
        return Definition(tuple(names), frozenset((place[x], place[y]) for x, y in self.order))


def _defined(
    members: Iterable[_T], at_most: Callable[[_T, _T], bool], label: Callable[[_T], Any] = lambda x: x
) -> Definition:
    listed = list(itertools.islice(members, MOST_POINTS + 1))
    if len(listed) > MOST_POINTS:
        raise TooLarge
    pairs = itertools.product(enumerate(listed), repeat=2)
    order = frozenset((x, y) for (x, a), (y, b) in pairs if a == b or at_most(a, b))
    return Definition(tuple(name_of(label(member)) for member in listed), order)


def _tuples(values: Sequence[int], length: int) -> Iterable[tuple[int, ...]]:
    if len(values) ** length > _MOST_CANDIDATES:
        raise TooLarge
    return itertools.product(values, repeat=length)


def _pointwise(a: Sequence[int], b: Sequence[int]) -> bool:
    return all(x <= y for x, y in zip(a, b, strict=True))


def chain(n: int) -> Definition:
    return _defined(range(1, n + 1), lambda a, b: a <= b)


def antichain(n: int) -> Definition:
    return _defined(range(1, n + 1), lambda a, b: False)


def boolean(n: int) -> Definition:
    return _defined(_tuples([1, 2], n), _pointwise)


def fence(n: int) -> Definition:
    return _defined(range(1, n + 1), lambda a, b: a % 2 == 1 and abs(a - b) == 1)


def crown(n: int) -> Definition:
    return _defined(range(1, 2 * n + 1), lambda a, b: a % 2 == 1 and (a - b) % (2 * n) in (1, 2 * n - 1))


def divisors(n: int) -> Definition:
    return _defined((d for d in range(1, n + 1) if n % d == 0), lambda a, b: b % a == 0)


def partitions(n: int, crossing: bool = True) -> Definition:
    """Each number's block, with the blocks numbered as they first appear."""

    def is_member(p: tuple[int, ...]) -> bool:
        crosses = any(a == c != b == d for a, b, c, d in itertools.combinations(p, 4))
        return all(p[i] <= max(p[:i], default=0) + 1 for i in range(n)) and (crossing or not crosses)

    def is_finer(p: tuple[int, ...], q: tuple[int, ...]) -> bool:
        return all(q[i] == q[j] for i in range(n) for j in range(n) if p[i] == p[j])

    return _defined(filter(is_member, _tuples(range(1, n + 1), n)), is_finer)


def tamari(n: int) -> Definition:
    """Node i with its right subtree is i..i + r[i]. These intervals nest, and a rotation widens one."""

    def nests(r: tuple[int, ...]) -> bool:
        return all(
            i + r[i] < n and all(j + r[j] <= i + r[i] for j in range(i, i + r[i] + 1)) for i in range(n)
        )

    return _defined(filter(nests, _tuples(range(n), n)), _pointwise)


def flat_lattice(n: int) -> Definition:
    return _defined(["bottom", *range(1, n + 1), "top"], lambda a, b: a == "bottom" or b == "top")


def shape(*rows: int) -> Definition:
    return _defined(((r, c) for r, row in enumerate(rows, 1) for c in range(1, row + 1)), _pointwise)


def young(*rows: int) -> Definition:
    inside = (p for p in _tuples(range(max(rows) + 1), len(rows)) if _pointwise(p, rows))
    return _defined((p for p in inside if _pointwise(p[1:], p[:-1])), _pointwise)


def dyck(n: int) -> Definition:
    def heights(steps: tuple[int, ...]) -> list[int]:
        return [*itertools.accumulate(steps, initial=0)]

    return _defined(
        (steps for steps in _tuples([1, -1], 2 * n) if min(heights(steps)) == sum(steps) == 0),
        lambda a, b: _pointwise(heights(a), heights(b)),
        lambda steps: "".join("U" if step > 0 else "D" for step in steps) or (),
    )


def weak(n: int) -> Definition:
    def inversions(p: tuple[int, ...]) -> set[tuple[int, int]]:
        return {(a, b) for a, b in itertools.combinations(p, 2) if a > b}

    return _defined(itertools.permutations(range(1, n + 1)), lambda p, q: inversions(p) <= inversions(q))


def bruhat(n: int) -> Definition:
    """By the tableau criterion."""
    return _defined(
        itertools.permutations(range(1, n + 1)),
        lambda p, q: all(_pointwise(sorted(p[:k]), sorted(q[:k])) for k in range(n)),
    )


def _simple_roots(kind: str, n: int) -> list[dict[int, int]]:
    """Bourbaki's vectors, each as its coordinates that are not 0; those of E and F are doubled."""
    line = [{i: 1, i + 1: -1} for i in range(1, n + 1)]
    half = {1: 1, 8: 1} | dict.fromkeys(range(2, 8), -1)
    return {
        "A": line,
        "B": [*line[:-1], {n: 1}],
        "C": [*line[:-1], {n: 2}],
        "D": [*line[:-1], {n - 1: 1, n: 1}],
        "E": [half, {1: 2, 2: 2}, *({i + 1: 2, i: -2} for i in range(1, n - 1))],
        "F": [{2: 2, 3: -2}, {3: 2, 4: -2}, {4: 2}, {1: 1, 2: -1, 3: -1, 4: -1}],
        "G": [{1: 1, 2: -1}, {1: -2, 2: 1, 3: 1}],
    }[kind]


def roots(kind: str, n: int) -> Definition:
    """The images of the simple roots under their reflections, as coefficients of the simple roots."""
    simple = _simple_roots(kind, n)
    products = [[sum(a[k] * b.get(k, 0) for k in a) for a in simple] for b in simple]
    found = [tuple(int(i == j) for i in range(n)) for j in range(n)]
    for root in found:
        for i, row in enumerate(products):
            step = 2 * sum(map(int.__mul__, root, row)) // row[i]
            if min(image := (*root[:i], root[i] - step, *root[i + 1 :])) >= 0 and image not in found:
                found.append(image)
    return _defined(found, _pointwise)


def related(labels: Sequence[Any], relations: Iterable[tuple[Any, Any]]) -> Definition:
    """The least order with these pairs."""
    less = set(relations)
    for middle in labels:
        less |= {(a, b) for a in labels for b in labels if (a, middle) in less and (middle, b) in less}
    return _defined(labels, lambda a, b: (a, b) in less)


def product(*factors: Definition) -> Definition:
    return _defined(
        itertools.product(*(factor.places for factor in factors)),
        lambda a, b: all((x, y) in factor.order for factor, x, y in zip(factors, a, b, strict=True)),
        lambda a: tuple(part for factor, x in zip(factors, a, strict=True) for part in factor.names[x]),
    )


def summed(*parts: Definition, ordinal: bool = False) -> Definition:
    return _defined(
        ((n, x) for n, part in enumerate(parts) for x in part.places),
        lambda a, b: (a[1], b[1]) in parts[a[0]].order if a[0] == b[0] else ordinal and a[0] < b[0],
        lambda a: (a[0] + 1, *parts[a[0]].names[a[1]]),
    )


def dual(poset: Definition) -> Definition:
    return Definition(poset.names, frozenset((y, x) for x, y in poset.order))


def text_of(name: Name) -> str:
    return str(name[0]) if len(name) == 1 else f"({','.join(map(str, name))})"


def down_sets(poset: Definition) -> Definition:
    def label(inside: tuple[int, ...]) -> str:
        members = [x for x in poset.places if inside[x]]
        maximal = (x for x in members if not any((x, y) in poset.order for y in members if y != x))
        return "{" + ",".join(text_of(poset.names[x]) for x in maximal) + "}"

    subsets = _tuples([0, 1], len(poset.names))
    return _defined((s for s in subsets if all(s[x] >= s[y] for x, y in poset.order)), _pointwise, label)


def homomorphisms(source: Definition, target: Definition) -> Definition:
    maps = _tuples(target.places, len(source.names))
    return _defined(
        (f for f in maps if all((f[x], f[y]) in target.order for x, y in source.order)),
        lambda f, g: all(pair in target.order for pair in zip(f, g, strict=True)),
        lambda f: tuple(part for value in f for part in target.names[value]),
    )
