"""Exactly uniform maps between a least and a greatest one, by coupling from the past.

The method is that of J. Propp and D. Wilson, "Exact sampling with coupled Markov chains and applications
to statistical mechanics" (1996). A sweep redraws each value between those of its neighbours, which keeps
the uniform distribution and the order between two maps. If the sweeps from some time in the past bring
the least and the greatest map together, then they bring every map there, a uniform one included.
"""

import itertools
import math
import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from homcheck.listing.enumeration import Block
from homcheck.model import Problem

_WINDOW = 40  # a value moves within so many, and lcm(1..40) < 2^53, so one integer picks evenly among any
_BATCH_ENTRIES = 1 << 18  # points and covers, over all the samples that are drawn together
_PILOT_WORK = 20_000_000  # points and covers that the trial may visit
_SWEEP_OVERHEAD = 1500  # NumPy's fixed cost for each colour, in the same unit


class _Neighbours(NamedTuple):
    """Several points' lists of neighbours end to end, and where each starts: the form for `reduceat`."""

    rows: Block
    starts: Block

    @classmethod
    def of(cls, lists: list[list[int]], neutral: int) -> "_Neighbours":
        """No list is left empty: each gets the row of a value that bounds nothing."""
        starts = [0, *itertools.accumulate(len(points) + 1 for points in lists[:-1])]
        return cls(np.array([row for points in lists for row in (*points, neutral)]), np.array(starts))


class Coupling:
    """A state has a row for each point, and then two for the neutral values 1 and the target."""

    def __init__(self, problem: Problem, least: Block, greatest: Block) -> None:
        poset, size = problem.poset, problem.size
        self._problem = problem
        self._ends = np.array([[*least, 1, problem.target], [*greatest, 1, problem.target]], np.int16).T
        self._window = min(problem.target, _WINDOW)
        self._span = math.lcm(*range(1, self._window + 1))
        # Points of one colour are not neighbours, so they are redrawn together.
        colours: dict[int, int] = {}
        for point in poset.linear_extension:
            used = {colours[lower] for lower in poset.lower_covers[point]}
            colours[point] = next(colour for colour in itertools.count() if colour not in used)
        self._classes = []
        for colour in sorted(set(colours.values())):
            points = [point for point in range(size) if colours[point] == colour]
            below = _Neighbours.of([poset.lower_covers[point] for point in points], size)
            above = _Neighbours.of([poset.upper_covers[point] for point in points], size + 1)
            self._classes.append((np.array(points), below, above))

    def is_quick(self) -> bool:
        """By a trial with randomness of its own: giving up on a real sample would bias those that finish."""
        work = self._problem.size + len(self._problem.covers) + _SWEEP_OVERHEAD * len(self._classes)
        state, generator = self._start(2), np.random.default_rng(0)
        for _ in range(_PILOT_WORK // work):
            self._sweep(state, generator, 2, np.arange(2))
            if np.array_equal(state[:, 0], state[:, 1]):
                return True
        return False

    def samples(self, number: int, rng: random.Random) -> Iterator[Block]:
        most = max(1, _BATCH_ENTRIES // (self._problem.size + len(self._problem.covers)))
        for start in range(0, number, most):
            yield self._batch(min(most, number - start), rng.getrandbits(128))

    def _batch(self, number: int, seed: int) -> Block:
        maps, unsettled = np.zeros((number, self._problem.size), np.int16), np.arange(number)
        # Epoch e holds 2^e sweeps and lies before epoch e - 1. Each try replays the same later epochs.
        for epochs in itertools.count(1):
            state = self._start(len(unsettled))
            for epoch in reversed(range(epochs)):
                generator = np.random.default_rng([seed, epoch])
                for _ in range(1 << epoch):
                    self._sweep(state, generator, number, unsettled)
            met = (state[:, 0] == state[:, 1]).all(axis=0)
            maps[unsettled[met]] = state[:-2, 0, met].T
            if not len(unsettled := unsettled[~met]):
                break
        return maps

    def _start(self, number: int) -> Block:
        """Indexed by the point, by least or greatest, and by the sample."""
        return np.repeat(self._ends[:, :, None], number, axis=2)

    def _sweep(self, state: Block, generator: np.random.Generator, number: int, chosen: Block) -> None:
        """Randomness is drawn for all `number` samples, so the `chosen` ones get the same in each replay."""
        for points, below, above in self._classes:
            least, greatest = self._ends[points, :1, None], self._ends[points, 1:, None]
            low = np.maximum(np.maximum.reduceat(state[below.rows], below.starts), least)
            high = np.minimum(np.minimum.reduceat(state[above.rows], above.starts), greatest)
            if self._window < self._problem.target:
                # The values are cut into windows at a random shift, and each stays in its window.
                shift = generator.integers(_WINDOW, size=number)[chosen]
                first = state[points] - (state[points] + shift) % _WINDOW
                low, high = np.maximum(low, first), np.minimum(high, first + _WINDOW - 1)
            draws = generator.integers(self._span, size=(len(points), 1, number))[:, :, chosen]
            state[points] = low + draws * (high - low + 1) // self._span
