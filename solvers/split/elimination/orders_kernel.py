"""The search for a cheap order of elimination, compiled. Any order gives the right count."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from homcheck.model.masks import mask_of
from homcheck.solvers.split.machine import words as w
from homcheck.solvers.split.machine.compiling import estimating_kernel, prepare, subroutine
from homcheck.solvers.split.machine.words import Words

_SECONDS_PER_STEP = 4e-9
_STALE, _GONE = -1, -2  # in place of a fill: it must be worked out again, or the point is eliminated
_HOPELESS = 1e30  # entries


class Tries(NamedTuple):
    start: Words
    """For each point, the mask of its neighbours."""
    sizes: Words
    """For each point, the number of its values."""
    best: Words
    """The cheapest order so far."""
    cost: NDArray[np.float64]
    """The entries that the best order needs."""
    graph: Words
    """The neighbours in the current try, which also has its `order` and the `fills` of its points."""
    order: Words
    fills: Words


class OrderSearch:
    """Greedy orders by least fill, with noise; each try keeps the start of the best order so far."""

    @staticmethod
    def prepare() -> None:
        prepare(_least_fill, Tries(w.NONE, w.NONE, w.NONE, np.zeros(0), w.NONE, w.NONE, w.NONE), 0, 0)

    def __init__(self, graph: dict[int, list[int]], sizes: list[int]) -> None:
        self.points = list(graph)
        number = {point: place for place, point in enumerate(graph)}
        rows = [mask_of(number[other] for other in others) for others in graph.values()]
        start = w.pack(rows, (len(rows) + 63) // 64)
        own = np.array([sizes[point] for point in graph], np.int64)
        best, order, fills = np.zeros((3, len(rows)), np.int64)
        self.tries = Tries(start, own, best, np.array([math.inf]), start.copy(), order, fills)
        self.steps = 0

    @property
    def seconds(self) -> float:
        return _SECONDS_PER_STEP * self.steps

    @property
    def entries(self) -> float:
        return float(self.tries.cost[0])

    @property
    def order(self) -> list[int]:
        return [self.points[place] for place in self.tries.best.tolist()]

    def advance(self) -> None:
        pause = self.steps + 50_000 + self.steps // 4
        self.steps = _least_fill(self.tries, self.steps, pause)


@subroutine
def _next_noise(noise: int) -> int:
    """A linear congruential generator. It is meant to wrap around, and its high bits are the random ones."""
    return noise * 6364136223846793005 + 1442695040888963407


@subroutine
def _fill(graph: Words, words: int, point: int) -> tuple[int, int]:
    """For each neighbour of a point, the neighbours that it is not joined to, in sum; and the steps taken."""
    fill = steps = 0
    for word in range(words):
        members = graph[point * words + word]
        while members:
            other = 64 * word + w.lowest(members)
            members &= members - 1
            for k in range(words):
                fill += w.ones(graph[point * words + k] & ~graph[other * words + k])
            steps += words
    return fill, steps


@subroutine
def _remove(graph: Words, words: int, sizes: Words, fills: Words, chosen: int) -> float:
    """Take a point out and join its neighbours. Returns the entries of the table on it and them."""
    bag = float(sizes[chosen])
    for word in range(words):
        members = graph[chosen * words + word]
        while members:
            other = 64 * word + w.lowest(members)
            members &= members - 1
            bag *= sizes[other]
            for k in range(words):
                graph[other * words + k] |= graph[chosen * words + k]
            graph[other * words + (other >> 6)] &= ~(1 << (other & 63))
            graph[other * words + (chosen >> 6)] &= ~(1 << (chosen & 63))
    fills[chosen] = _GONE
    for point in range(len(sizes)):  # a fill changes at the neighbours, and at points next to two of them
        is_neighbour = graph[chosen * words + (point >> 6)] >> (point & 63) & 1
        shared = 0
        for k in range(words):
            shared += w.ones(graph[point * words + k] & graph[chosen * words + k])
        if (is_neighbour or shared > 1) and fills[point] != _GONE:
            fills[point] = _STALE
    return bag


@estimating_kernel
def _least_fill(tries: Tries, steps: int, pause: int) -> int:
    """Try orders until the steps pass `pause`, and return the steps. They also seed the noise."""
    start, sizes, best, cost, graph, order, fills = tries
    count = len(sizes)
    words = len(start) // count
    noise = steps
    while steps < pause:
        for word in range(len(start)):
            graph[word] = start[word]
        for point in range(count):
            fills[point] = _STALE
        noise = _next_noise(noise)
        # Half of the tries keep some turns of the best order. Noise raises a fill by up to spread / 256.
        kept = (noise >> 40 & 0xFFFF) % count if cost[0] < math.inf and noise >> 60 & 1 else 0
        spread = 16 << (noise >> 56 & 3)
        entries = 0.0
        for turn in range(count):
            chosen, least = best[turn], 1 << 62
            for point in range(count if turn >= kept else 0):
                if fills[point] == _STALE:
                    fills[point], taken = _fill(graph, words, point)
                    steps += taken
                if fills[point] != _GONE:
                    noise = _next_noise(noise)
                    score = fills[point] * (256 + (noise >> 40 & spread - 1))
                    if score < least:
                        chosen, least = point, score
            steps += count
            order[turn] = chosen
            entries += _remove(graph, words, sizes, fills, chosen)
            if entries > cost[0] or entries > _HOPELESS:
                break
        else:
            cost[0] = entries
            for turn in range(count):
                best[turn] = order[turn]
    return steps
