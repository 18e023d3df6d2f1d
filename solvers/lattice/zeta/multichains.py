"""Maps as multichains of down-sets, counted by zeta transforms.

A map xi: P -> C_m is the multichain ∅ = D_0 ⊆ D_1 ⊆ … ⊆ D_m = P with D_v = {x: xi(x) <= v}. A vector holds,
for each down-set D, the number of ways to reach D_v = D. To go on to v + 1, take the points x in the order
of a linear extension, and add the entry of D to that of D ∪ {x} wherever both are down-sets. A point that
may not take the value v + 1 is left out of that pass.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from homcheck.model import Budget, bits
from homcheck.model.masks import interval
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import count_bits, dual, times_chain
from homcheck.solvers.lattice.posets.factors import Axis
from homcheck.solvers.lattice.reductions.reciprocity import Reciprocity
from homcheck.solvers.lattice.zeta.survey import Survey
from homcheck.solvers.lattice.zeta.vectors import PlainVector, Vector


@dataclass
class Layers:
    """What else concerns D_v, for each value v below the target."""

    ties: dict[int, list[tuple[int, int]]] = field(default_factory=dict)
    """Pairs of points of which it must hold both or neither."""
    gains: dict[int, dict[int, int]] = field(default_factory=dict)
    """What a point in it adds to the weight, which starts at `weight`."""
    weight: int = 0


class Multichains:
    """The method for a chain as the target, without pairs, and with either weights or `surjective`.

    Once it has counted without weights, `values[v]` is the count up to D_v = P.
    """

    def __init__(self, problem: Instance, layers: Layers | None = None) -> None:
        self.problem, self._layers = problem, (layers := layers or _layers(problem))
        free = problem.free and not (problem.surjective or layers.ties or layers.gains or layers.weight)
        self._reciprocity = Reciprocity(problem.poset) if free and problem.target > 4 else None
        self._passes = min(problem.target, self._reciprocity.last) if self._reciprocity else problem.target
        # The powers that a vector holds in each pass but the first and the last, which need no transform.
        self._powers, powers = [], 1
        for value in range(1, self._passes - 1):
            powers += sum(map(abs, layers.gains.get(value, {}).values()))
            self._powers.append(powers)
        # In transforms of one row. A tie or a weighing takes one as well.
        self._work = 1 + sum(self._powers) + sum(map(len, layers.ties.values())) + len(layers.gains)
        self._survey = Survey(problem.poset, self._work)
        self.seconds = self._survey.seconds
        self.values: list[int] = []

    def plain(self, seconds: float) -> int:
        work = self._passes + self._work / (16 if self._layers.gains else self._passes)
        most = seconds / (
            tuning.PLAIN_DOWN_SET_SECONDS + tuning.PLAIN_COVER_SECONDS * work * min(self._survey.degree, 3)
        )
        decisions = self._survey.small(most)
        return self._count(lambda: PlainVector(decisions, self.problem.digit))

    def compiled(self, seconds: float, budget: Budget) -> int:
        lattice = self._survey.lattice(seconds, budget)
        with budget.off_clock():
            from homcheck.solvers.lattice.zeta.limb_vectors import LimbVector, limb_bits

        width, held, windows = limb_bits(lattice.size), max(self._powers, default=1), None
        if self._passes == 3 and 1 in self._layers.gains:
            # The counts are linear in the first vector, whose powers can thus be taken a few at a time.
            gains, held = self._layers.gains[1].values(), min(held, 1 + tuning.WINDOW_WORDS // lattice.size)
            starts = range(sum(gain for gain in gains if gain < 0), sum(g for g in gains if g > 0) + 1, held)
            windows = [range(start, start + held) for start in starts]
        # A count is one of maps, and also one of multichains below a given down-set.
        most_bits = min(
            count_bits(self.problem.poset, self._passes), max(0, self._passes - 3) * lattice.size.bit_length()
        )
        limbs = 1 + most_bits // width
        # A vector is copied when it grows. The spare rows are for the sums of gains, ties and domains.
        copies = 2 if limbs > 1 or self.problem.surjective or len(self._layers.gains) > 2 else 1
        spare = 4 if self._layers.gains else 2 if self._layers.ties or not self.problem.unrestricted else 0
        self._survey.afford(self._work * (1 + limbs) / 2, copies * limbs * held + spare, seconds, budget)
        return self._count(lambda: LimbVector(lattice, width, self.problem.digit, budget), windows)

    def _count(self, vector: Callable[[], Vector], windows: list[range] | None = None) -> int:
        if windows:
            return sum(self._run(vector(), window) for window in windows)
        count = self._run(vector(), None)
        return self._reciprocity.value(self.values, self.problem.target) if self._reciprocity else count

    def _run(self, vector: Vector, window: range | None) -> int:
        problem, layers = self.problem, self._layers
        # For each value, the points whose domain has just one of it and the value before.
        switches, changes = defaultdict(list), {d: list(bits(d ^ d << 1)) for d in set(problem.domains)}
        for x, domain in enumerate(problem.domains):
            for value in changes[domain]:
                switches[value].append(x)
        active, values, weight = bytearray(problem.size), [0], layers.weight
        for value in range(1, self._passes + 1):
            for x in switches.get(value, ()):
                active[x] ^= 1
            if value == self._passes:
                break
            vector.zeta(active, problem.surjective)
            for first, second in layers.ties.get(value, ()):
                vector.tie(first, second)
            if value in layers.gains:
                weight += vector.weigh(layers.gains[value], window if value == 1 else None)
            values.append(0 if layers.gains else vector.top())
        count = vector.total(active)
        if problem.surjective:  # the last step must grow too
            count -= values[-1]
        self.values = [*values, count]
        # No map has a negative weight, so a shift to the right drops only zeros.
        return count << problem.digit * weight if weight >= 0 else count >> problem.digit * -weight


def _layers(problem: Instance) -> Layers:
    """A point starts with the weight of the highest value, and each D_v that holds it takes it one down."""
    layers = Layers(weight=sum(row[-1] for row in problem.weights))
    for x, row in enumerate(problem.weights):
        for value in range(1, problem.target):
            if gain := row[value] - row[value + 1]:
                layers.gains.setdefault(value, {})[x] = gain
    return layers


def along(axis: Axis, problem: Instance) -> Multichains:
    """Exchange the chain factor of W x C_k with the target C_m.

    The layer i of a map is the down-set D_i = {(w, t): xi(w, i) > t} of dual(W) x C_(m-1), and these grow
    with i. So the maps are those from dual(W) x C_(m-1) to C_(k+1). Bounds become bounds, and holes ties.
    """
    size, length, target = axis.base.size, len(axis.layers), problem.target
    poset = times_chain(dual(axis.base), target - 1)
    domains = [interval(1, length + 1)] * poset.size
    layers = Layers(weight=sum(row[1] for row in problem.weights))

    def point(w: int, t: int) -> int:
        return (t - 1) * size + w

    for i, layer in enumerate(() if problem.free else axis.layers, 1):
        for w, x in enumerate(layer):
            domain = problem.domains[x]
            low, high = (domain & -domain).bit_length() - 1, domain.bit_length() - 1
            if low > 1:
                domains[point(w, low - 1)] &= interval(1, i)  # it is in D_i
            if high < target:
                domains[point(w, high)] &= interval(i + 1, length + 1)  # it is not
            for hole in bits(interval(low, high) & ~domain):
                layers.ties.setdefault(i, []).append((point(w, hole - 1), point(w, hole)))
            for t in range(1, target) if problem.weights else ():
                if gain := problem.weights[x][t + 1] - problem.weights[x][t]:
                    layers.gains.setdefault(i, {})[point(w, t)] = gain
    return Multichains(Instance(poset, length + 1, tuple(domains), digit=problem.digit), layers)
