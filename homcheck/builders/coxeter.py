"""Posets from reflection groups: the two orders on permutations, and the root posets."""

import itertools
from collections import Counter
from collections.abc import Iterator

from homcheck.model import limits
from homcheck.model.errors import InputError
from homcheck.model.labels import from_coordinates
from homcheck.model.poset import Poset

_Permutation = tuple[int, ...]
_EXCEPTIONAL = {("E", 6): 36, ("E", 7): 63, ("E", 8): 120, ("F", 4): 24, ("G", 2): 6}  # positive roots


def _swapped(word: _Permutation, i: int, j: int) -> _Permutation:
    return (*word[:i], word[j], *word[i + 1 : j], word[i], *word[j + 1 :])


def weak(n: int) -> Poset:
    """The right weak order on words: a cover swaps two neighbours that were in increasing order."""
    return Poset.from_rule(
        itertools.permutations(range(1, n + 1)),
        lambda word: [_swapped(word, i, i + 1) for i in range(n - 1) if word[i] < word[i + 1]],
    )


def bruhat(n: int) -> Poset:
    """A cover swaps two entries in increasing order, if no entry between them has a value between theirs."""

    def covers(word: _Permutation) -> Iterator[_Permutation]:
        for i, low in enumerate(word):
            nearest = n + 1
            for j in range(i + 1, n):
                if low < word[j] < nearest:
                    nearest = word[j]
                    yield _swapped(word, i, j)

    return Poset.from_rule(itertools.permutations(range(1, n + 1)), covers)


def roots_size(kind: str, n: int) -> int:
    classical = {"A": n * (n + 1) // 2, "B": n * n, "C": n * n, "D": n * (n - 1)}
    size = classical.get(kind) if n >= 0 else None
    if size is None and (size := _EXCEPTIONAL.get((kind, n))) is None:
        fix = "The types are A, B, C and D of any rank, E of rank 6, 7 or 8, F of rank 4 and G of rank 2."
        raise InputError(f"there is no root system of type {kind} and this rank", fix)
    limits.POINTS.check(size)
    limits.COORDINATES.check(size * n)
    return size


def _cartan(kind: str, n: int) -> list[dict[int, int]]:
    """Entry [i][j] is the simple root i paired with the coroot j. They are Bourbaki's, counted from 0."""
    bonds = list(itertools.pairwise(range(n)))
    if kind == "D":  # the path forks at its end
        bonds[-1:] = [(n - 3, n - 1)] if n > 2 else []
    elif kind == "E":
        bonds[:2] = [(0, 2), (1, 3)]
    matrix = [{i: 2} for i in range(n)]
    for i, j in bonds:
        matrix[i][j] = matrix[j][i] = -1
    # The one multiple bond: its long root, its short root, and its number of lines.
    multiple = {"B": (n - 2, n - 1, 2), "C": (n - 1, n - 2, 2), "F": (1, 2, 2), "G": (1, 0, 3)}
    if kind in multiple and n > 1:
        long, short, lines = multiple[kind]
        matrix[long][short] = -lines
    return matrix


def roots(kind: str, n: int) -> Poset:
    """The positive roots, each named by its coefficients in the simple roots, which are at the bottom."""
    if not roots_size(kind, n):
        return Poset((), ())
    cartan = _cartan(kind, n)
    # A root is a number with a byte for each coefficient. With it go its pairings with the coroots, and how
    # many times each simple root can be taken from it.
    simple = [1 << 8 * i for i in range(n)]
    found = list(simple)
    number = {root: i for i, root in enumerate(found)}
    pairings, depths = [Counter(row) for row in cartan], [Counter[int]() for _ in found]
    covers = []
    for place, root in enumerate(found):  # by height, so that the depths of a root are complete
        for i in sorted({*pairings[place], *depths[place]}):
            if depths[place][i] > pairings[place][i]:  # then the string through the root goes on upward
                higher = number.setdefault(root + simple[i], len(found))
                if higher == len(found):
                    found.append(root + simple[i])
                    sums = {
                        j: pairings[place][j] + cartan[i].get(j, 0) for j in {*pairings[place], *cartan[i]}
                    }
                    pairings.append(Counter({j: value for j, value in sums.items() if value}))
                    depths.append(Counter())
                depths[higher][i] = depths[place][i] + 1
                covers.append((place, higher))
    labels = (from_coordinates(tuple(root.to_bytes(n, "little"))) for root in found)
    return Poset(tuple(labels), tuple(sorted(covers)))
