"""The table of the family's methods: when each applies, and its attempts, which `costs.cheapest` runs."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Attempt
from homcheck.solvers.lattice.cubes.cube import Cube, without_cube
from homcheck.solvers.lattice.cubes.mirror import mirrored_cube
from homcheck.solvers.lattice.extensions.paths import Paths
from homcheck.solvers.lattice.extensions.trees import Shuffles
from homcheck.solvers.lattice.forest import Forest, is_tree
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import MOST_CLOSED, dual
from homcheck.solvers.lattice.posets.factors import Axis, chain_factors, factorisations, longest_axis
from homcheck.solvers.lattice.reductions.domains import narrowed
from homcheck.solvers.lattice.transfer.method import Transfer
from homcheck.solvers.lattice.zeta.branches import Branches
from homcheck.solvers.lattice.zeta.multichains import Multichains, along


@dataclass
class Shape:
    """What the methods ask about a problem. It is connected, unless it is `surjective`."""

    problem: Instance
    runs: float = 1
    """How many counts like this one are wanted, of a method that gives only one value of a polynomial."""

    @property
    def into_chain(self) -> bool:
        """Whether the maps are multichains of down-sets, under conditions on single points at most."""
        problem = self.problem
        return not (problem.pairs or problem.order is not None or (problem.surjective and problem.weights))

    @property
    def is_plain(self) -> bool:
        return self.problem.free and not self.problem.surjective and self.problem.target > 1

    @cached_property
    def axes(self) -> list[Axis]:
        """The poset's chain factors, where a method can use them."""
        usable = self.into_chain and self.problem.target > 1 and not self.problem.surjective
        return chain_factors(self.problem.poset) if usable else []

    @property
    def is_box(self) -> bool:
        return bool(self.axes) and self.axes[-1].base.size == 1

    @property
    def is_unrooted_tree(self) -> bool:
        """A rooted tree has no core on one side, and there `Paths` is only a formula."""
        poset = self.problem.poset
        forks = all(max(map(len, covers)) > 1 for covers in (poset.upper_covers, poset.lower_covers))
        return self.problem.unrestricted and is_tree(self.problem) and forks


class Method(NamedTuple):
    name: str
    applies: Callable[[Shape], bool]
    attempts: Callable[[Shape], Iterable[Attempt]]
    """Each has an estimate and steps. There are none if the poset lacks the structure that is needed."""
    is_outdone: Callable[[Shape], bool] = lambda shape: False
    """Whether another method is known to be quicker, so that this one runs only if it is forced."""


def _multichains(shape: Shape) -> Iterator[Attempt]:
    """The maps are the down-sets of P x C_(m-1), whose longest chain factor leaves the least lattice."""
    if any(len(axis.layers) >= shape.problem.target for axis in shape.axes):
        yield along(longest_axis(shape.axes), shape.problem)
    else:
        yield Multichains(shape.problem)


def _transfer(shape: Shape) -> Iterator[Attempt]:
    yield Transfer(shape.problem, handicap=max(shape.runs, tuning.PRODUCT_HANDICAP if shape.axes else 1))


def _cube(shape: Shape) -> Iterator[Attempt]:
    if shape.axes and (base := without_cube(shape.problem, shape.axes)):
        yield Cube(base)


def _mirrored_cube(shape: Shape) -> Iterator[Attempt]:
    if attempt := mirrored_cube(shape.problem):
        yield attempt


def _branches(shape: Shape) -> Iterator[Attempt]:
    """For the largest factor that is a tree, if the rest leaves a layer that can be surveyed."""
    problem = shape.problem
    products = [(tree, base) for tree, base in factorisations(problem.poset) if len(tree.covers) < tree.size]
    if products:
        tree, base = max(products, key=lambda factors: factors[0].size)
        if base.size * (problem.target - 1) <= MOST_CLOSED:
            yield Branches(tree, base, problem.target)


def _paths(shape: Shape) -> list[Paths]:
    problem = shape.problem
    if not problem.unrestricted:
        return [Paths(problem.poset, tuple(narrowed(problem)))]
    return sorted([Paths(problem.poset), Paths(dual(problem.poset))], key=lambda paths: paths.seconds)


def _has_only_pairs(shape: Shape) -> bool:
    problem = shape.problem
    return bool(problem.pairs) and problem.order is None and not (problem.weights or problem.surjective)


METHODS = (
    Method(
        "forest",
        lambda shape: not shape.problem.surjective and is_tree(shape.problem),
        lambda shape: [Forest(shape.problem)],
    ),
    Method(
        "multichains",
        lambda shape: shape.into_chain,
        _multichains,
        is_outdone=lambda shape: shape.problem.is_extensions,
    ),
    Method(
        "transfer",
        lambda shape: True,
        _transfer,
        # In a box, no frontier is smaller than a layer.
        is_outdone=lambda shape: shape.problem.is_extensions or (shape.is_box and shape.problem.unrestricted),
    ),
    Method("cube", lambda shape: shape.is_plain, _cube),
    Method("mirrored-cube", _has_only_pairs, _mirrored_cube),
    Method("branches", lambda shape: shape.is_plain, _branches, is_outdone=lambda shape: shape.is_box),
    Method(
        "paths",
        lambda shape: shape.problem.is_extensions,
        _paths,
        is_outdone=lambda shape: shape.is_unrooted_tree,
    ),
    Method(
        "shuffles",
        lambda shape: shape.problem.is_extensions and shape.problem.unrestricted and is_tree(shape.problem),
        lambda shape: [Shuffles(shape.problem.poset)],
        is_outdone=lambda shape: not shape.is_unrooted_tree,
    ),
)
