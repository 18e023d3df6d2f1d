"""Automorphisms of a poset, by refining colours and singling out points.

Hashes only guide the search. Each permutation is verified on the covers and the colours, so the result is
always a group of automorphisms, though a difficult poset may have more.
"""

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from homcheck.model import Poset

Colouring = NDArray[np.uint64]

_MOST_REFINEMENTS = 400
_MOST_ELEMENTS = 1500
# Odd multipliers for hashing colours. Their products are meant to wrap around.
_UP, _DOWN, _STIR = map(np.uint64, (0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0xD6E8FEB86659FD93))


def byte_images(group: list[bytes]) -> NDArray[np.uint64]:
    """For each byte of a set of at most 64 points, each value of it and each element: its image."""
    moved = np.zeros((64, len(group)), np.uint64)
    images = np.frombuffer(b"".join(group), np.uint8).reshape(len(group), -1)
    moved[: len(group[0])] = np.uint64(1) << images.T
    tables = np.zeros((8, 256, len(group)), np.uint64)
    for bit in range(8):
        tables[:, 1 << bit : 2 << bit] = tables[:, : 1 << bit] | moved[bit::8, None]
    return tables


class Symmetries:
    """Of a poset with coloured points."""

    def __init__(self, poset: Poset, colours: Sequence[Hashable]) -> None:
        self.covers, self.colours = set(poset.covers), colours
        lowers, uppers = np.array(poset.covers, np.intp).reshape(-1, 2).T
        self.sources, self.targets = np.concatenate([lowers, uppers]), np.concatenate([uppers, lowers])
        self.directions = np.repeat(np.array([[_UP, _DOWN], [_DOWN, _UP]]), len(lowers), axis=1)
        self.effort = 0
        numbers = {colour: number for number, colour in enumerate(dict.fromkeys(colours), 1)}
        self.start = np.array([numbers[colour] for colour in colours], np.uint64)
        # The points of `base` are singled out in turn, until the last of `path` tells all points apart.
        self.path, self.base = [self._refined(self.start)], list[int]()
        while self.effort < _MOST_REFINEMENTS:
            ((colour, points),) = Counter(listed := self.path[-1].tolist()).most_common(1)
            if points == 1:
                break
            self.base.append(listed.index(colour))
            self.path.append(self._refined(self.path[-1], self.base[-1]))

    def group(self, points: Sequence[int]) -> list[bytes]:
        """A group of automorphisms, each given by what it does to at most 256 points of one colour class."""
        place = {point: number for number, point in enumerate(points)}
        elements, tables = [bytes(range(len(points)))], list[bytes]()
        for generator in self._generators():  # one that would make the group too large is left out
            table = bytes(place[generator[point]] for point in points).ljust(256)
            larger, known = elements.copy(), set(elements)
            for element in larger:
                for other in *tables, table:
                    if (product := element.translate(other)) not in known:
                        known.add(product)
                        larger.append(product)
                if len(larger) > _MOST_ELEMENTS:
                    break
            else:
                elements, tables = larger, [*tables, table]
        return elements

    def has_duality(self) -> bool:
        """Whether a permutation was found that keeps the colours and reverses the order."""
        self.effort = 0
        return self._matched(0, self._refined(self.start, reverse=True), reverse=True) is not None

    def _generators(self) -> list[list[int]]:
        """For each base point from the last, enough to move it through its orbit while the earlier stay."""
        generators: list[list[int]] = []
        for level in reversed(range(len(self.base))):
            colouring, orbit = self.path[level], [self.base[level]]
            for point in np.flatnonzero(colouring == colouring[orbit[0]]).tolist():
                if point in orbit or self.effort >= _MOST_REFINEMENTS:
                    continue
                if image := self._matched(level + 1, self._refined(colouring, point), reverse=False):
                    generators.append(image)
                    for member in orbit:
                        orbit += {generator[member] for generator in generators}.difference(orbit)
        return generators

    def _matched(self, level: int, colouring: Colouring, reverse: bool) -> list[int] | None:
        """A permutation that takes the colouring of the path at this level to another."""
        own = self.path[level]
        if own.sum() != colouring.sum():
            return None
        if level == len(self.base):
            image: list[int] = np.argsort(colouring)[np.argsort(np.argsort(own))].tolist()
            covers = {(image[b], image[a]) if reverse else (image[a], image[b]) for a, b in self.covers}
            kept = covers == self.covers and [self.colours[point] for point in image] == list(self.colours)
            return image if kept else None
        for point in np.flatnonzero(colouring == own[self.base[level]]).tolist():
            if self.effort < _MOST_REFINEMENTS and (
                found := self._matched(level + 1, self._refined(colouring, point, reverse), reverse)
            ):
                return found
        return None

    def _refined(self, colouring: Colouring, single: int | None = None, reverse: bool = False) -> Colouring:
        """Single out a point, and mix each colour with its covers' until no more points are told apart."""
        self.effort += 1
        colouring = colouring.copy()
        if single is not None:
            colouring[single : single + 1] += np.uint64(1)  # a slice wraps around without a warning
        classes = 0
        while (more := len(set(colouring.tolist()))) > classes:
            classes = more
            colouring = colouring * _STIR
            colouring ^= colouring >> np.uint64(29)
            np.add.at(colouring, self.targets, colouring[self.sources] * self.directions[int(reverse)])
        return colouring
