"""The groups that a case can name, as generators."""

import math
from collections.abc import Hashable, Sequence

from homcheck.model import InputError, Poset, Problem
from homcheck.model.errors import quote, warn
from homcheck.model.labels import Coordinate, coordinates, label_text
from homcheck.model.question import Symmetry
from homcheck.questions.symmetry.automorphisms import Graph, automorphisms, twins, twins_apart
from homcheck.questions.symmetry.permutations import Permutation, cycles


def _all_automorphisms(poset: Poset) -> list[Permutation]:
    graph = Graph.of(poset)
    images = automorphisms(twins_apart(graph)).generators
    for points in twins(graph):
        # A swap and a rotation generate all shuffles.
        for cycle in dict.fromkeys([tuple(points[:2]), tuple(points)]):
            step = dict(zip(cycle, [*cycle[1:], cycle[0]], strict=True))
            images.append(tuple(step.get(point, point) for point in range(poset.size)))
    return images


def _automorphisms(problem: Problem) -> list[Symmetry]:
    return list(map(Symmetry, _all_automorphisms(problem.poset)))


def _conjugation(problem: Problem) -> list[Symmetry]:
    """An automorphism of the target renames the values, and the points too, which are tuples of values."""
    values = [coordinates(label) for label in problem.value_labels]
    number = {name: value for value, name in enumerate(values)}
    width = max([1, *map(len, values)])
    # Each point's name is cut into names of values. Here and below, -1 stands for one that does not exist.
    points = [
        tuple(number.get(name[i : i + width], -1) for i in range(0, len(name), width))
        for name in map(coordinates, problem.poset.labels)
    ]
    place, found = {point: x for x, point in enumerate(points)}, []
    for renaming in _all_automorphisms(problem.target_poset):
        image = tuple(place.get(tuple(renaming[v] for v in point), -1) for point in points)
        found.append(Symmetry(image, renames=tuple(value + 1 for value in renaming)))
    named = len(place) == len(points) and len(number) == len(values) and all(-1 not in p for p in points)
    if not named or not all(_is_automorphism(symmetry.image, problem.poset) for symmetry in found):
        raise InputError(
            "`conjugation` renames values and points together, and the poset is no power of the target",
            "Use it for maps from Q or Q^2 to Q.",
        )
    # The labels of A3 are those of C3, so the default target passes the test above.
    if not found and problem.size > 1 and not problem.covers:
        warn(
            "`conjugation` moves nothing, since the target has no symmetries",
            f"For operations on a set, use the target A{problem.target}.",
        )
    return found


def _coordinates(problem: Problem) -> list[Symmetry]:
    """The automorphisms of the Hasse diagram with a node for each position and for each entry in it."""
    names = _names(problem.poset, "coordinates")
    entries = dict.fromkeys(entry for name in names for entry in enumerate(name))
    positions = dict.fromkeys(position for position, _ in entries)
    node = {key: number for number, key in enumerate([*entries, *positions], problem.size)}
    # An entry is coloured by its coordinate, so it can only move to another position.
    colours: list[Hashable] = ["point"] * problem.size
    colours += [("entry", coordinate) for _, coordinate in entries] + ["position"] * len(positions)
    edges = list(problem.covers)
    edges += [(node[entry], point) for point, name in enumerate(names) for entry in enumerate(name)]
    edges += [(node[entry[0]], node[entry]) for entry in entries]
    images = {image[: problem.size] for image in automorphisms(Graph(colours, edges)).generators}
    images.discard(tuple(range(problem.size)))
    if not images and _automorphisms(problem):
        warn(
            "no permutation of coordinates moves a point of this poset, though it has symmetries",
            "Write `automorphisms` to count up to those.",
        )
    return list(map(Symmetry, sorted(images)))


def _duality(problem: Problem) -> list[Symmetry]:
    """The mirror of a product of chains. A point's box holds the places of its entries in their chains."""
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


_GROUPS = {
    "automorphisms": _automorphisms,
    "coordinates": _coordinates,
    "duality": _duality,
    "conjugation": _conjugation,
}


def generators(name: str, problem: Problem) -> Sequence[Symmetry]:
    """Each is checked against the covers, since a wrong one would mislead every family."""
    found = _GROUPS[name](problem)
    for image, mirrors, renames in found:
        if renames and not _is_automorphism([value - 1 for value in renames], problem.target_poset):
            raise RuntimeError(f"a generator of `{name}` does not map the target onto itself")
        if not _is_automorphism(image, problem.poset, turning=mirrors):
            raise RuntimeError(f"a generator of `{name}` does not map the poset onto itself")
    return found


def _is_automorphism(image: Sequence[int], poset: Poset, turning: bool = False) -> bool:
    """With `turning`, whether it is an isomorphism onto the dual."""
    moved = {(image[b], image[a]) if turning else (image[a], image[b]) for a, b in poset.covers}
    return moved == set(poset.covers) and sorted(image) == list(range(poset.size))


def on_both_sides(symmetry: Symmetry, problem: Problem) -> Symmetry | None:
    """For maps from a poset to itself: the same permutation of the points, applied to the values as well."""
    number = {label: value for value, label in enumerate(problem.value_labels)}
    values = [number.get(label, -1) for label in problem.poset.labels]
    same = problem.size == problem.target and sorted(values) == list(range(problem.target))
    if symmetry.mirrors or not same:
        return None
    if {(values[a], values[b]) for a, b in problem.covers} != set(problem.target_poset.covers):
        return None
    renames = {values[x]: values[y] + 1 for x, y in enumerate(symmetry.image)}
    return Symmetry(symmetry.image, renames=tuple(renames[value] for value in range(problem.target)))


def spelled(symmetry: Symmetry, problem: Problem) -> str:
    """By its first few cycles, for a message."""
    texts = []
    for cycle in cycles(symmetry.image):
        names = [quote(label_text(problem.poset.labels[point]))[1:-1] for point in cycle[:6]]
        if len(cycle) == 2:
            texts.append(" ↔ ".join(names))
        elif len(cycle) > 2:
            texts.append(" → ".join([*names, "…" if cycle[6:] else names[0]]))
    moves = ", ".join([*texts[:4], "…"] if texts[4:] else texts) or "that leaves every point"
    values = f", with each value v sent to {problem.target + 1} - v" if symmetry.mirrors else ""
    return f"the permutation {moves}{', of both points and values' if symmetry.renames else values}"
