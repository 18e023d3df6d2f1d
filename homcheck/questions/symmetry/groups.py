"""The groups that a case can name, as generators."""

import math
from collections.abc import Hashable, Sequence

from homcheck.model import InputError, Poset, Problem
from homcheck.model.errors import quote, warn
from homcheck.model.labels import Coordinate, coordinates, label_text
from homcheck.model.question import Symmetry
from homcheck.questions.symmetry.automorphisms import Classes, Graph, automorphisms, twins, twins_apart


def _automorphisms(problem: Problem) -> list[Symmetry]:
    graph = Graph([0] * problem.size, problem.covers)
    images = automorphisms(twins_apart(graph)).generators
    for points in twins(graph):
        # A swap and a rotation generate all shuffles.
        for cycle in {tuple(points[:2]), tuple(points)}:
            step = dict(zip(cycle, [*cycle[1:], cycle[0]], strict=True))
            images.append(tuple(step.get(point, point) for point in range(problem.size)))
    return list(map(Symmetry, images))


def _coordinates(problem: Problem) -> list[Symmetry]:
    """The automorphisms of the Hasse diagram with a node for each position and for each entry in it."""
    names = _names(problem.poset, "coordinates")
    nodes: dict[Hashable, int] = {}
    colours: list[Hashable] = ["point"] * problem.size
    edges = list(problem.covers)

    def node(key: Hashable, colour: Hashable) -> int:
        if nodes.setdefault(key, len(colours)) == len(colours):
            colours.append(colour)
        return nodes[key]

    for point, name in enumerate(names):
        edges += [(node(entry, ("entry", entry[1])), point) for entry in enumerate(name)]
    edges += [
        (node(entry[0], "position"), number)
        for entry, number in list(nodes.items())
        if isinstance(entry, tuple)
    ]
    images = {image[: problem.size] for image in automorphisms(Graph(colours, edges)).generators}
    images.discard(tuple(range(problem.size)))
    if not images and _automorphisms(problem):
        warn(
            "no permutation of coordinates moves a point of this poset, though it has symmetries",
            "Write `automorphisms` to count up to those.",
        )
    return list(map(Symmetry, sorted(images)))


def _duality(problem: Problem) -> list[Symmetry]:
    if problem.order is not None:
        raise InputError(
            "`duality` mirrors the values, and the target is no chain", "Use a chain, or another group."
        )
    poset, names = problem.poset, _names(problem.poset, "duality")
    # In a product of chains, the lowest point with an entry has that entry's place as its level.
    places: dict[tuple[int, Coordinate], int] = {}
    for point in poset.linear_extension:
        for entry in enumerate(names[point]):
            places.setdefault(entry, poset.levels[point])
    boxes = [tuple(places[entry] for entry in enumerate(name)) for name in names]
    number = {box: point for point, box in enumerate(boxes)}
    last = [max(column) for column in zip(*boxes, strict=True)]
    steps = {
        (point, number.get((*box[:i], box[i] + 1, *box[i + 1 :])))
        for point, box in enumerate(boxes)
        for i in range(len(box))
        if box[i] < last[i]
    }
    if poset.size and not (
        poset.size == len(number) == math.prod(n + 1 for n in last) and steps == set(poset.covers)
    ):
        raise InputError(
            "`duality` mirrors the coordinates of a product of chains, and this poset is not written as one",
            "Use it on a poset such as C3 x C4 or B5.",
        )
    mirrored = (tuple(end - place for end, place in zip(last, box, strict=True)) for box in boxes)
    return [Symmetry(tuple(number[box] for box in mirrored), mirrors=True)]


def _names(poset: Poset, group: str) -> list[tuple[Coordinate, ...]]:
    names = [coordinates(label) for label in poset.labels]
    if len(set(map(len, names))) > 1 or len(set(names)) < len(names):
        raise InputError(
            f"`{group}` needs points with different names and equally many coordinates",
            "Use it on a product such as C3^2, or count up to `automorphisms`.",
        )
    return names


_GROUPS = {"automorphisms": _automorphisms, "coordinates": _coordinates, "duality": _duality}


def generators(name: str, problem: Problem) -> Sequence[Symmetry]:
    """Each is checked against the covers, since a wrong one would mislead every family."""
    found, covers = _GROUPS[name](problem), set(problem.covers)
    for image, mirrors in found:
        moved = {(image[b], image[a]) if mirrors else (image[a], image[b]) for a, b in covers}
        if moved != covers or sorted(image) != list(range(problem.size)):
            raise RuntimeError(f"a generator of `{name}` does not map the poset onto itself")
    return found


def spelled(symmetry: Symmetry, problem: Problem) -> str:
    """By its first few cycles, for a message."""
    cycles = []
    for start, *others in Classes(problem.size, enumerate(symmetry.image)).members():
        walk = [start]
        for _ in others:
            walk.append(symmetry.image[walk[-1]])
        names = [quote(label_text(problem.poset.labels[point]))[1:-1] for point in walk[:6]]
        if len(walk) > 1:
            cycles.append(
                " ↔ ".join(names) if len(walk) == 2 else " → ".join([*names, "…" if walk[6:] else names[0]])
            )
    moves = ", ".join([*cycles[:4], "…"] if cycles[4:] else cycles) or "that leaves every point"
    return f"the permutation {moves}" + (
        f", with each value v sent to {problem.target + 1} - v" if symmetry.mirrors else ""
    )
