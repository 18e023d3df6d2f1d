"""Automorphisms and isomorphisms of coloured directed graphs, by refining partitions and branching.

Two copies of a graph are refined side by side, so a cell holds points of the first copy together with
the points of the second that they may still be sent to. A mapping is checked on every edge before use.
Equal components are found first, so that the search sees only one of them.
"""

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from homcheck.model import Poset
from homcheck.model.limits import Limit
from homcheck.questions.symmetry.permutations import Classes, Permutation

_WORK = Limit(30_000_000, "steps in the search for symmetries", "Use a smaller poset.")
_ENTRIES = Limit(20_000_000, "entries in the generators of the group", "Use a smaller poset.")
_Moves: TypeAlias = dict[int, int]
"""A permutation, by the images of only those points that it may move."""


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
    cells: list[set[int]]

    @classmethod
    def of(cls, cell_of: Sequence[int]) -> "_Partition":
        cells: list[set[int]] = [set() for _ in range(max(cell_of, default=-1) + 1)]
        for point, cell in enumerate(cell_of):
            cells[cell].add(point)
        return cls(list(cell_of), cells)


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
        colours = [*first.colours, *second.colours]
        number = {colour: place for place, colour in enumerate(dict.fromkeys(colours))}
        start = _Partition.of([number[colour] for colour in colours])
        balanced = all(map(self._balanced, start.cells))
        self.start = start if balanced and self._refine(start, list(range(len(number)))) else None

    def _balanced(self, cell: set[int]) -> bool:
        return 2 * sum(point < self.size for point in cell) == len(cell)

    def _split(self, partition: _Partition, part: set[int]) -> int:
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
                parts = sorted(map(set, by_mark.values()), key=len)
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
        # A cell with one point of each graph is never split, so it needs no copy.
        finer = _Partition(list(partition.cell_of), [set(c) if len(c) > 2 else c for c in partition.cells])
        chosen = self._split(finer, {point, image + self.size})
        return finer if self._refine(finer, [chosen]) else None

    def sides(self, cell: set[int]) -> tuple[set[int], set[int]]:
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


def isomorphism(first: Graph, second: Graph) -> Permutation | None:
    if first == second:
        return tuple(range(len(first.colours)))
    if (len(first.colours), len(first.edges)) != (len(second.colours), len(second.edges)):
        return None
    search = _Search(first, second)
    return search.mapping(search.start)


def automorphisms(graph: Graph) -> Automorphisms:
    moves, order = _generated(graph)
    _ENTRIES.check(len(moves) * len(graph.colours))
    identity = list(range(len(graph.colours)))
    return Automorphisms([tuple(map(move.get, identity, identity)) for move in moves], order)


def _shuffles(copies: list[list[int]]) -> list[_Moves]:
    """A swap and a rotation generate all permutations of the copies. Each lists its points in like order."""
    cycles = [copies[:2], copies][: len(copies) - 1]
    steps = (zip(cycle, [*cycle[1:], cycle[0]], strict=True) for cycle in cycles)
    return [{x: y for copy, image in step for x, y in zip(copy, image, strict=True)} for step in steps]


def _generated(graph: Graph) -> tuple[list[_Moves], int]:
    """Generators, and the order. The group of k equal components is a wreath product with S_k."""
    search = _Search(graph, graph)
    assert search.start
    components = _components(Graph(search.start.cell_of[: search.size], graph.edges))
    if len(components) == 1 and len(components[0][0]) == search.size:
        return _with_twins(graph, classes) if (classes := twins(graph)) else _by_search(search)
    moves, order = list[_Moves](), 1
    for piece, copies in _kinds(components):
        inner, inner_order = _generated(piece)
        moves += [{copies[0][x]: copies[0][y] for x, y in move.items()} for move in inner]
        moves += _shuffles(copies)
        order *= inner_order ** len(copies) * math.factorial(len(copies))
    return moves, order


def _with_twins(graph: Graph, classes: list[list[int]]) -> tuple[list[_Moves], int]:
    """Twins are shuffled at will, and the rest of the group keeps them in their order."""
    moves, order = _generated(twins_apart(graph))
    for points in classes:
        moves += _shuffles([[point] for point in points])
        order *= math.factorial(len(points))
    return moves, order


def _components(graph: Graph) -> list[tuple[list[int], Graph]]:
    """The points and the graph of each, leaving out the points that are alone in their colour.

    The edges that join all points of one colour to all of another say nothing, and are left out too.
    """
    colours, sizes = graph.colours, Counter(graph.colours)
    between = Counter((colours[a], colours[b]) for a, b in graph.edges)
    telling = {(c, d) for (c, d), number in between.items() if number < sizes[c] * sizes[d]}
    edges = [(a, b) for a, b in graph.edges if (colours[a], colours[b]) in telling]
    classes, inside = Classes(len(colours), edges), defaultdict(list)
    members = [points for points in classes.members() if sizes[colours[points[0]]] > 1]
    place = {point: number for points in members for number, point in enumerate(points)}
    for a, b in edges:
        inside[classes.leader(a)].append((place[a], place[b]))
    return [(points, Graph([colours[x] for x in points], inside[points[0]])) for points in members]


def _kinds(components: list[tuple[list[int], Graph]]) -> list[tuple[Graph, list[list[int]]]]:
    """One graph of each isomorphism class, with the points of each copy in the order of that graph's."""
    by_colours: dict[Hashable, list[tuple[Graph, list[list[int]]]]] = {}
    for points, graph in components:
        alike = by_colours.setdefault(frozenset(Counter(graph.colours).items()), [])
        for known, copies in alike:
            if image := isomorphism(known, graph):
                copies.append([points[x] for x in image])
                break
        else:
            alike.append((graph, [points]))
    return [kind for alike in by_colours.values() for kind in alike]


def _by_search(search: _Search) -> tuple[list[_Moves], int]:
    """Points are fixed one after another; the order is the product of their orbits' sizes."""
    levels, partition = [], search.start
    while partition and (cell := next((cell for cell in partition.cells if len(cell) > 2), None)):
        point = min(cell)
        levels.append((array("i", partition.cell_of), point))  # a tenth of the partition's memory
        partition = search.sending(partition, point, point)
    moves, order, orbits = [], 1, Classes(search.size)
    for cell_of, point in reversed(levels):
        partition = _Partition.of(cell_of)
        images = sorted(search.sides(partition.cells[cell_of[point]])[0])
        for image in images:
            new = orbits.leader(image) != orbits.leader(point)
            if new and (found := search.mapping(search.sending(partition, point, image))):
                moves.append({x: y for x, y in enumerate(found) if x != y})
                orbits.join(moves[-1].items())
        order *= sum(orbits.leader(image) == orbits.leader(point) for image in images)
    return moves, order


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
