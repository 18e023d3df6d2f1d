"""Automorphisms and isomorphisms of coloured directed graphs, by refining partitions and branching.

Two copies of a graph are refined side by side, so a cell holds points of the first copy together with
the points of the second that they may still be sent to. A mapping is checked on every edge before use.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from homcheck.model import Poset
from homcheck.model.limits import Limit
from homcheck.questions.symmetry.permutations import Classes, Permutation

_WORK = Limit(30_000_000, "steps in the search for symmetries", "Use a smaller poset.")


class Graph(NamedTuple):
    colours: Sequence[Hashable]
    edges: Sequence[tuple[int, int]]

    @classmethod
    def of(cls, poset: Poset) -> "Graph":
        """The Hasse diagram, in one colour."""
        return cls([0] * poset.size, poset.covers)


class Automorphisms(NamedTuple):
    generators: list[Permutation]
    order: int


class _Partition(NamedTuple):
    cell_of: list[int]
    cells: list[frozenset[int]]


class _Search:
    """For isomorphisms from one graph to another of the same size, whose point x is numbered size + x."""

    def __init__(self, first: Graph, second: Graph) -> None:
        self.size = size = len(first.colours)
        self._edges, self._images, self._work = first.edges, set(second.edges), 0
        # An edge counts 1 at its head, and at its tail more than all edges into a point can.
        self._neighbours: list[list[tuple[int, int]]] = [[] for _ in range(2 * size)]
        for a, b in [*first.edges, *((a + size, b + size) for a, b in second.edges)]:
            self._neighbours[a].append((b, 1))
            self._neighbours[b].append((a, 2 * size))
        by_colour = defaultdict(set)
        for point, colour in enumerate([*first.colours, *second.colours]):
            by_colour[colour].add(point)
        number = {colour: place for place, colour in enumerate(by_colour)}
        cell_of = [number[colour] for colour in [*first.colours, *second.colours]]
        cells = list(map(frozenset, by_colour.values()))
        start = _Partition(cell_of, cells)
        balanced = all(map(self._balanced, cells))
        self.start = start if balanced and self._refine(start, list(range(len(cells)))) else None

    def _balanced(self, cell: frozenset[int]) -> bool:
        return 2 * sum(point < self.size for point in cell) == len(cell)

    def _split(self, partition: _Partition, part: frozenset[int]) -> int:
        """Make a part of a cell into a new cell, and return its number."""
        partition.cells[partition.cell_of[next(iter(part))]] -= part
        for point in part:
            partition.cell_of[point] = len(partition.cells)
        partition.cells.append(part)
        return len(partition.cells) - 1

    def _refine(self, partition: _Partition, splitters: list[int]) -> bool:
        """Split cells until each is joined evenly to every other; False if a cell's two sides differ."""
        while splitters:
            marks: defaultdict[int, int] = defaultdict(int)
            for point in partition.cells[splitters.pop()]:
                for neighbour, weight in self._neighbours[point]:
                    marks[neighbour] += weight
            touched: defaultdict[int, defaultdict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
            for point, mark in marks.items():
                touched[partition.cell_of[point]][mark].append(point)
            for cell, by_mark in touched.items():
                parts = sorted(map(frozenset, by_mark.values()), key=len)
                if sum(map(len, parts)) == len(partition.cells[cell]):
                    parts.pop()  # the largest part stays as the old cell
                if not all(map(self._balanced, parts)):
                    return False
                splitters += [self._split(partition, part) for part in parts]
        return True

    def sending(self, partition: _Partition, point: int, image: int) -> _Partition | None:
        """The finer partition in which the point goes to this image, unless that is seen to fail."""
        self._work += self.size
        _WORK.check(self._work)
        finer = _Partition(list(partition.cell_of), list(partition.cells))
        chosen = self._split(finer, frozenset([point, image + self.size]))
        return finer if self._refine(finer, [chosen]) else None

    def sides(self, cell: frozenset[int]) -> tuple[set[int], set[int]]:
        return {x for x in cell if x < self.size}, {x - self.size for x in cell if x >= self.size}

    def mapping(self, partition: _Partition | None) -> Permutation | None:
        """An isomorphism that keeps to the cells."""
        waiting: list[Iterator[_Partition | None]] = [iter([partition])]
        while waiting:
            if (partition := next(filter(None, waiting[-1]), None)) is None:
                waiting.pop()
                continue
            # Leaving in place all that can stay is usually right, and saves the descent to a leaf.
            guess, undecided = list(range(self.size)), []
            for points, images in map(self.sides, partition.cells):
                for point, image in zip(sorted(points - images), sorted(images - points), strict=True):
                    guess[point] = image
                if len(points) > 1:
                    undecided.append((points == images, min(points), images))
            if all((guess[a], guess[b]) in self._images for a, b in self._edges):
                return tuple(guess)
            if undecided:
                _, point, images = min(undecided)  # a cell whose two sides differ comes first
                waiting.append(self._branches(partition, point, images))
        return None

    def _branches(self, partition: _Partition, point: int, images: set[int]) -> Iterator[_Partition | None]:
        return (self.sending(partition, point, image) for image in sorted(images))


def isomorphic(first: Graph, second: Graph) -> bool:
    if (len(first.colours), len(first.edges)) != (len(second.colours), len(second.edges)):
        return False
    search = _Search(first, second)
    return search.mapping(search.start) is not None


def automorphisms(graph: Graph) -> Automorphisms:
    """Points are fixed one after another; the order is the product of their orbits' sizes."""
    search = _Search(graph, graph)
    levels, partition = [], search.start
    while partition and (cell := next((cell for cell in partition.cells if len(cell) > 2), None)):
        point, *others = sorted(search.sides(cell)[0])
        levels.append((partition, point, others))
        partition = search.sending(partition, point, point)
    generators, order, orbits = [], 1, Classes(search.size)
    for partition, point, others in reversed(levels):
        for image in others:
            new = orbits.leader(image) != orbits.leader(point)
            if new and (found := search.mapping(search.sending(partition, point, image))):
                generators.append(found)
                orbits.join(enumerate(found))
        order *= 1 + sum(orbits.leader(image) == orbits.leader(point) for image in others)
    return Automorphisms(generators, order)


def twins(graph: Graph) -> list[list[int]]:
    """The classes of several points with the same colour and neighbours, which can be shuffled at will."""
    before: list[set[int]] = [set() for _ in graph.colours]
    after: list[set[int]] = [set() for _ in graph.colours]
    for a, b in graph.edges:
        after[a].add(b)
        before[b].add(a)
    classes = defaultdict(list)
    for point, colour in enumerate(graph.colours):
        classes[colour, frozenset(before[point]), frozenset(after[point])].append(point)
    return [points for points in classes.values() if len(points) > 1]


def twins_apart(graph: Graph) -> Graph:
    """With each twin coloured by its place in its class. Its group is the graph's modulo all shuffles."""
    places = {point: place for points in twins(graph) for place, point in enumerate(points)}
    return Graph([(colour, places.get(x, 0)) for x, colour in enumerate(graph.colours)], graph.edges)
