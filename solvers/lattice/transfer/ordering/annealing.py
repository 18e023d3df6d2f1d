"""A search for an order with few states, by simulated annealing on an estimate of their number.

A state is known by the values at a set of points that touches every link between the past and the future.
The set is chosen greedily. A member with d members at most it is taken to multiply the number of states by
(d + m - 1) / d, which is exact for unrelated chains; the same is done from above, and the mean is taken.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple, cast

import numpy as np
from numba.extending import intrinsic

from homcheck.model import Budget
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.compilation import (
    Bytes,
    Integers,
    PlaceRows,
    Places,
    Reals,
    WordRows,
    estimating_kernel,
)
from homcheck.solvers.lattice.resources import Array, in_parallel
from homcheck.solvers.lattice.transfer.network import Network
from homcheck.solvers.lattice.transfer.schedule import ABOVE, BELOW, PAIRED

_PAST = 3  # the fourth side, after BELOW, ABOVE and PAIRED; `| _PAST` puts an end of a link on it


class Graph(NamedTuple):
    """An end of a link is 4 * point + side."""

    links: PlaceRows
    """A column for each link: the units of its two points, and then their ends while in the future."""
    kin: WordRows
    """Row 2x is the mask of the points at most x, and row 2x + 1 of those at least x."""
    share: Reals
    """For each point, the logarithm of its number of values in units of that of the target."""
    entropy: Reals
    """What a member adds, by the number of members on one side of it."""


class Cut(NamedTuple):
    past: Bytes
    """For each unit, whether it is done. The other fields are scratch, and the last three are kept at 0."""
    crossing: PlaceRows
    """A column for each link from the past to the future, with those two ends."""
    members: Places
    """The ends that are chosen to touch all those links."""
    degree: Places
    """For each end, the number of those links at it."""
    chosen: Bytes
    points: WordRows
    """For each side, the mask of the members."""


def _population(context: Any, word: Any) -> Any:
    return word(word), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


_ones: Any = cast(Any, intrinsic)(_population)
"""The number of bits that are set in a word."""


@estimating_kernel
def _estimate(graph: Graph, cut: Cut) -> float:
    """The logarithm of the number of states."""
    (links, kin, share, entropy), (past, crossing, members, degree, chosen, points) = graph, cut
    one, count, size = np.uint64(1), np.uint64(0), np.uint64(0)
    # A list is filled without a branch: each candidate is written, and the count moves on if it belongs.
    for i in range(links.shape[1]):
        crossing[0, count] = i
        count += np.uint64(past[links[0, i]] != past[links[1, i]])
    for i in range(count):
        link = crossing[0, i]
        first_is_past = np.uint64(past[links[0, link]])
        behind, ahead = links[np.uint64(3) - first_is_past, link], links[np.uint64(2) + first_is_past, link]
        crossing[0, i], crossing[1, i] = behind | _PAST, ahead
        degree[crossing[0, i]] += 1
        degree[crossing[1, i]] += 1
    # A link that no member touches yet gets its busier end. Links with a loose end go first.
    for forced in range(1, -1, -1):
        for i in range(count):
            a, b = crossing[0, i], crossing[1, i]
            members[size] = end = a if degree[a] > degree[b] else b
            taken = (chosen[a] | chosen[b] == 0) & ((forced == 0) | (degree[a] == 1) | (degree[b] == 1))
            chosen[end] |= taken
            size += np.uint64(taken)
    for i in range(size):  # by side, word of the point and bit of the point
        points[members[i] & 3, members[i] >> 8] |= one << np.uint64(members[i] >> 2 & 63)
    total = 0.0
    for i in range(size):
        x = np.uint64(members[i] >> 2)
        for way in range(2):  # BELOW and ABOVE
            # A bound from below says nothing about a bound from above at a lower point.
            related, opposite = np.uint64(0), np.uint64(0) - np.uint64(members[i] & 3 != way)
            for w in range(points.shape[1]):
                mask = points[way, w] | points[PAIRED, w] | points[_PAST, w] | points[1 - way, w] & opposite
                related += _ones(mask & kin[x + x + np.uint64(way), w])
            total += share[x] * entropy[related]
    for i in range(count):
        degree[crossing[0, i]] = degree[crossing[1, i]] = 0
    for i in range(size):
        chosen[members[i]] = points[members[i] & 3, members[i] >> 8] = 0
    return total


class Walk(NamedTuple):
    order: Integers
    logs: Reals
    """logs[k] is the estimate once k units are done."""
    trial: Reals
    """The same while a unit slides."""
    noise: Reals
    """Random numbers between 0 and 1, which are used round and round."""


@estimating_kernel
def _anneal(graph: Graph, cut: Cut, walk: Walk, cuts: int, power: float, hot: float, cold: float) -> None:
    """Slide one unit after another through the order, and leave it where the sum plus some noise is least.

    This goes on for about `cuts` estimates. A slide by one place changes one cut only, so it takes one.
    """
    (order, logs, trial, noise), past = walk, cut.past
    size, spent, draw = len(order), 0, 0
    for k in range(size):
        past[k] = 0
    for k in range(size):
        past[order[k]] = 1
        logs[k + 1] = _estimate(graph, cut)
    while spent < cuts:
        peak = total = 0.0  # the terms of the sum are taken relative to the largest
        for k in range(size):
            peak = max(peak, logs[k])
        for k in range(size):
            total += math.exp(power * (logs[k] - peak))
        heat = total / size * hot * math.exp(math.log(cold / hot) * spent / cuts)
        for _ in range(16):  # slides at one temperature
            draw = (draw + 3) % (len(noise) - 3)
            first = best = place = int(noise[draw] * size)
            unit, step = order[first], 1 if noise[draw + 1] < 0.5 else -1
            for k in range(size):
                past[order[k]] = k < first
            past[unit] = step < 0
            change, least, reach = 0.0, -heat * math.log(noise[draw + 2]), tuning.ANNEALING_REACH
            spent += 1
            while 0 <= place + step < size and reach and change < 6 * heat + total / size:
                place += step
                past[order[place]] = step > 0
                k = place + (step < 0)
                trial[k] = _estimate(graph, cut)
                change += math.exp(power * (trial[k] - peak)) - math.exp(power * (logs[k] - peak))
                draw = draw + 1 if draw + 4 < len(noise) else 0
                score = change - heat * noise[draw + 2]
                if score < least:
                    best, least = place, score
                reach -= change >= 0
                spent += 1
            for place in range(first + step, best + step, step):
                order[place - step], logs[place + (step < 0)] = order[place], trial[place + (step < 0)]
            order[best] = unit


class Annealing:
    """Orders of the points of a network with at least two values, drawn first from `starts`."""

    def __init__(self, network: Network, starts: Iterator[list[int]]) -> None:
        problem, unit_of = network.problem, network.unit_of
        self._network, self._starts, self._rounds = network, starts, 0
        self._kept: list[tuple[float, int, Array]] = []  # a cost, a seed that breaks ties, an order of units
        links = []
        for x, tables in enumerate(network.links):
            for y, rows in tables.items():
                forward = rows is problem.upward if network.is_cover(rows) else x < y  # each link once
                if forward and unit_of[x] != unit_of[y]:
                    sides = (ABOVE, BELOW) if rows is problem.upward else (PAIRED, PAIRED)
                    links.append((unit_of[x], unit_of[y], 4 * x + sides[0], 4 * y + sides[1]))
        self._words = words = 1 + problem.size // 64
        masks = [mask for pair in zip(*network.comparable, strict=True) for mask in pair]
        kin = b"".join(mask.to_bytes(8 * words, "little") for mask in masks)
        related = np.arange(1, problem.size + 2)
        shares = [
            math.log(domain.bit_count(), problem.target) / len(network.units[unit])
            for domain, unit in zip(network.domains, unit_of, strict=True)
        ]
        self._graph = Graph(
            links=np.array(links, np.uint32).reshape(-1, 4).T.copy(),
            kin=np.frombuffer(kin, "<u8").reshape(-1, words).copy(),
            share=np.array(shares),
            entropy=np.concatenate([[0], np.log1p((problem.target - 1) / related) / 2]),
        )
        self._cut_seconds = tuning.CUT_SECONDS + tuning.LINK_SECONDS * len(links)

    def _walk(self, units: Array, cuts: int, seed: int) -> Walk:
        links, ends = self._graph.links.shape[1] + 1, 4 * self._network.problem.size
        cut = Cut(
            past=np.zeros(len(units), np.uint8),
            crossing=np.zeros((2, links), np.uint32),
            members=np.zeros(links, np.uint32),
            degree=np.zeros(ends, np.uint32),
            chosen=np.zeros(ends, np.uint8),
            points=np.zeros((4, self._words), np.uint64),
        )
        draws = min(2 * cuts + 8, 1 << 17)
        noise = np.random.default_rng(seed).uniform(1e-9, 1, draws) if cuts else np.empty(0)
        walk = Walk(units.copy(), np.zeros(len(units) + 1), np.zeros(len(units) + 1), noise)
        _anneal(
            self._graph, cut, walk, cuts, tuning.ANNEALING_POWER, tuning.ANNEALING_HOT, tuning.ANNEALING_COLD
        )
        return walk

    def _units(self, order: list[int]) -> Array:
        return np.array(list(dict.fromkeys([self._network.unit_of[x] for x in order])))

    def estimates(self, order: list[int]) -> list[float]:
        """After each point, the logarithm of the number of states."""
        walk, units = self._walk(self._units(order), 0, 0), self._network.units
        return [
            log
            for unit, log in zip(walk.order.tolist(), walk.logs[1:].tolist(), strict=True)
            for _ in units[unit]
        ]

    def improved(self, seconds: float, budget: Budget) -> list[list[int]]:
        """The best few orders after one more round of about that many seconds, the best first."""
        cuts = int(seconds / self._cut_seconds)
        # Half of a round goes to fresh starts, as far as each can have enough; the rest to the best so far.
        fresh = max(1, min(tuning.ANNEALED_KEPT * 2, cuts // (100 * len(self._network.units))))
        jobs = [
            (self._units(next(self._starts)), cuts // (1 + bool(self._kept)) // fresh) for _ in range(fresh)
        ]
        jobs += [(units, cuts // 2 // len(self._kept[:fresh])) for *_, units in self._kept[:fresh]]
        seeds = range(self._rounds, self._rounds + len(jobs))
        self._rounds += len(jobs)
        walks = in_parallel(lambda seed: self._walk(*jobs[seed - seeds[0]], seed), seeds, seconds, budget)
        found = [(np.logaddexp.reduce(w.logs), seed, w.order) for seed, w in zip(seeds, walks, strict=True)]
        for old, new in zip(range(len(self._kept)), found[fresh:], strict=False):
            self._kept[old] = min(self._kept[old], new)
        self._kept = sorted(self._kept + found[:fresh])[: tuning.ANNEALED_KEPT]
        return [[x for unit in kept.tolist() for x in self._network.units[unit]] for *_, kept in self._kept]
