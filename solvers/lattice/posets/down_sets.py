"""The lattice of down-sets of a poset: as a list where it is small, and otherwise as a decision diagram."""

from collections import Counter

from homcheck.model import Poset
from homcheck.model.masks import mask_of
from homcheck.solvers.lattice.costs import HUGE, Costly
from homcheck.solvers.lattice.posets.diagram import heights, rising


def fewest_down_sets(poset: Poset) -> float:
    """A lower bound: each non-empty subset of a level generates a down-set of its own."""
    return 1 + sum(min(1 << width, HUGE) - 1.0 for width in Counter(heights(poset)).values())


def down_sets(poset: Poset, most: float) -> tuple[list[int], list[list[int]]]:
    """All down-sets as masks, from ∅ to the poset, and the maximal points of each. `Costly` past `most`."""
    masks = [0]
    maximal: list[list[int]] = [[]]
    for x in rising(poset):
        lower = poset.lower_covers[x]
        needed, bit = mask_of(lower), 1 << x
        parents = [place for place, mask in enumerate(masks) if mask & needed == needed]
        if len(masks) + len(parents) > most:
            raise Costly
        masks += [masks[parent] | bit for parent in parents]
        maximal += [[x] + [y for y in maximal[parent] if y not in lower] for parent in parents]
    return masks, maximal


class Decisions:
    """A decision diagram of the down-sets, which is built a point at a time by `extend`.

    The points are taken in `order`, a linear extension. A node stands for the down-sets of a set U of
    undecided points, and node 0 for the empty U. With x the first point of U, the node `without` has U less
    all that is at least x, and the node `within` has U less x. The root, node 1, has the whole poset. The
    down-sets of a node are numbered with those that lack x first.
    """

    def __init__(self, poset: Poset) -> None:
        self.poset = poset
        self.order = order = rising(poset)
        place = {x: i for i, x in enumerate(order)}
        self._above = above = [1 << i for i in range(len(order))]
        for i in reversed(range(len(order))):
            for y in poset.upper_covers[order[i]]:
                above[i] |= above[place[y]]
        self.levels: list[list[int]] = []
        """For each point that is done, the nodes that decide it."""
        self.without, self.within = [0, 0], [0, 0]
        self._paths = [0, 1]  # for each node, the number of ways to it from the root
        # For each point, the nodes that it is yet to decide, by their U as a mask of places in `order`.
        self._waiting: list[dict[int, int]] = [{} for _ in order]
        self._waiting[0][(1 << len(order)) - 1] = 1
        self.size = 1
        """A lower bound on the number of down-sets, and once all points are done that number."""

    @property
    def nodes(self) -> int:
        return len(self.within)

    @property
    def complete(self) -> bool:
        return len(self.levels) == len(self.order)

    def extend(self, most_nodes: float, most_down_sets: float) -> bool:
        """Go on until one of the limits is passed, and say whether all points are done."""
        without, within, paths, waiting = self.without, self.within, self._paths, self._waiting
        while (x := len(self.levels)) < len(self.order):
            if len(paths) > most_nodes or self.size > most_down_sets:
                return False
            nodes, waiting[x] = waiting[x], {}
            for children, kept in (without, ~self._above[x]), (within, ~(1 << x)):
                for undecided, node in nodes.items():
                    if rest := undecided & kept:
                        child = waiting[(rest & -rest).bit_length() - 1].setdefault(rest, len(paths))
                        children[node] = child
                        if child == len(paths):
                            paths.append(paths[node])
                        else:
                            paths[child] += paths[node]
            for children in without, within:
                children += [0] * (len(paths) - len(children))
            self.levels.append(list(nodes.values()))
            # Unfolded, the diagram is a binary tree, which has one more leaf than it has branchings.
            self.size += sum([paths[node] for node in nodes.values()])
        return True

    def unfolded(self) -> tuple[list[int], dict[int, tuple[list[int], list[int]]]]:
        """The masks of all down-sets; and for each point x in order, the numbers of each D and D ∪ {x}."""
        without, within, size = self.without, self.within, [1] * len(self.within)
        for level in reversed(self.levels):
            for node in level:
                size[node] = size[without[node]] + size[within[node]]
        masks, smaller = [0] * self.size, {}
        starts: list[list[int]] = [[] for _ in size]  # where the runs of a node's down-sets begin
        starts[1].append(0)
        for x, level in zip(self.order, self.levels, strict=True):
            bit, lacking = 1 << x, []
            for node in level:
                half, firsts = size[without[node]], starts[node]
                starts[without[node]] += firsts
                starts[within[node]] += [first + half for first in firsts]
                for first in firsts:
                    masks[first + half] = masks[first] | bit
                lacking += firsts if half == 1 else [first + i for i in range(half) for first in firsts]
            smaller[x] = lacking
        number = dict(zip(masks, range(self.size), strict=True))
        covers = {}
        for x, lacking in smaller.items():
            bit = 1 << x
            covers[x] = lacking, [number[masks[place] | bit] for place in lacking]
        return masks, covers
