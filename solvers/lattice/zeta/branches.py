"""The maps from T x W, where the Hasse diagram of T is a tree.

They are the order-preserving maps from T to the lattice of down-sets of dual(W) x C_(m-1). Hang T from a
root. A point's vector counts the maps of its branch for each of its own images: it is the product, entry by
entry, of the zeta transforms of its children's vectors.
"""

from homcheck.model import Budget, Poset
from homcheck.solvers.lattice.costs import Costly
from homcheck.solvers.lattice.posets.diagram import dual, reached, times_chain
from homcheck.solvers.lattice.zeta.survey import Survey


class Branches:
    """The method, without constraints."""

    def __init__(self, tree: Poset, base: Poset, target: int) -> None:
        self._tree, self._layer = tree, times_chain(dual(base), target - 1)
        self._survey = Survey(self._layer, tree.size)
        self.seconds = self._survey.seconds

    def plain(self, seconds: float) -> int:
        raise Costly

    def compiled(self, seconds: float, budget: Budget) -> int:
        lattice = self._survey.lattice(seconds, budget)
        with budget.off_clock():
            from homcheck.solvers.lattice.zeta.limb_vectors import FACTOR_BITS, LimbVector, limb_bits

        upper, lower = self._tree.upper_covers, self._tree.lower_covers
        width, everything = min(FACTOR_BITS, limb_bits(lattice.size)), bytearray([1]) * self._layer.size
        # An entry counts maps from other points of T to the lattice, and only disjoint branches are held.
        limbs = 1 + (self._tree.size - 1) * lattice.size.bit_length() // width
        self._survey.afford(self._tree.size * limbs / 2, 2 * limbs + self._tree.size - 2, seconds, budget)
        # The root, the first of these, has the most neighbours.
        points = sorted(range(self._tree.size), key=lambda x: -len(upper[x]) - len(lower[x]))
        vectors: dict[int, LimbVector] = {}
        for x in reversed(next(reached(points, upper, lower))):
            vector = None
            for y in vectors.keys() & {*upper[x], *lower[x]}:
                factor = vectors.pop(y)
                factor.zeta(everything, strictly=False, upward=y in upper[x])
                vector = factor if vector is None else vector.times(factor)
            if vector is None:  # a leaf has one map for each image
                vector = LimbVector(lattice, width, 0, budget)
                vector.zeta(everything, strictly=False)
            vectors[x] = vector
        return vectors[points[0]].total(everything)
