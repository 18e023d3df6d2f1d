"""The posets that each program prints. Most differ from their duals, so that a wrong direction shows."""

import random
from collections.abc import Sequence
from typing import NamedTuple


class Sample(NamedTuple):
    name: str
    labels: Sequence[int | str]
    covers: Sequence[tuple[int, int]]
    """(lower, upper), by their places among the labels."""

    @property
    def pairs(self) -> list[list[int | str]]:
        return [[self.labels[lower], self.labels[upper]] for lower, upper in self.covers]

    @property
    def isolated(self) -> list[int]:
        return sorted(set(range(len(self.labels))).difference(*self.covers))


def _layered(name: str, labels: Sequence[int | str], width: int) -> Sample:
    """Each point covers one or two of the layer below it, and the last point is isolated."""
    rng = random.Random(name)
    covers = [
        (lower, upper)
        for upper in range(width, len(labels) - 1)
        for lower in rng.sample(range(upper - upper % width)[-width:], rng.randint(1, 2))
    ]
    return Sample(name, labels, sorted(covers))


_TASKS = ["preparation_of_site", "pouring_foundation", "raising_the_walls", "fitting_the_roof", "painting"]
SAMPLES = [
    Sample("point", [1], []),
    Sample("two-chain", [1, 2], [(0, 1)]),
    Sample("antichain", [1, 2, 3], []),
    Sample("vee", [0, 1, 2], [(0, 1), (0, 2)]),
    Sample("wedge", [1, 2, 3], [(1, 0), (2, 0)]),
    Sample("hook", [1, 2, 3, 4, 5], [(0, 1), (0, 2), (2, 3)]),
    Sample("letters", list("abcde"), [(0, 1), (0, 2), (2, 3)]),
    Sample("divisors", [1, 2, 3, 4, 6], [(0, 1), (0, 2), (1, 3), (1, 4), (2, 4)]),
    Sample("tasks", _TASKS, [(0, 1), (0, 2), (1, 3), (2, 3), (3, 4)]),
    _layered("eleven", range(1, 12), 3),
    _layered("words", [f"step{number}" for number in range(20)], 3),
    _layered("wide", range(1, 46), 3),
]
