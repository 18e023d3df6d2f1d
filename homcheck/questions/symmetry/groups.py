"""The groups that a case can name, each with its generators and its order."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple, TypeAlias

from homcheck.model import InputError, Poset, Problem
from homcheck.model.errors import quote, warn
from homcheck.model.labels import Coordinate, coordinates, label_text
from homcheck.model.question import Symmetry
from homcheck.questions.group_words import ON_BOTH, ON_POINTS, OPEN_ACTION
from homcheck.questions.symmetry.automorphisms import Graph, automorphisms
from homcheck.questions.symmetry.permutations import cycles

_Generated: TypeAlias = tuple[list[Symmetry], int]
"""Generators, and the order of their group."""


class NamedGroup(NamedTuple):
    word: str
    """The group's name, with its action if it has two."""
    generators: list[Symmetry]
    order: int

    @property
    def name(self) -> str:
        return self.word.split()[0]


def _automorphisms(problem: Problem) -> _Generated:
    images, order = automorphisms(Graph.of(problem.poset))
    return list(map(Symmetry, images)), order


def _conjugation(problem: Problem) -> _Generated:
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
    renamings, order = automorphisms(Graph.of(problem.target_poset))
    for renaming in renamings:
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
    return found, order


def _coordinates(problem: Problem) -> _Generated:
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
    found, order = automorphisms(Graph(colours, edges))
    images = {image[: problem.size] for image in found}
    images.discard(tuple(range(problem.size)))
    if not images and automorphisms(Graph.of(problem.poset)).generators:
        warn(
            "no permutation of coordinates moves a point of this poset, though it has symmetries",
            "Write `automorphisms` to count up to those.",
        )
    # Exchanging two positions in which each point has equal entries moves no point.
    idle = math.prod(map(math.factorial, Counter(zip(*names, strict=True)).values()))
    return list(map(Symmetry, sorted(images))), order // idle


def _duality(problem: Problem) -> _Generated:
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
    mirror = Symmetry(tuple(number[box] for box in mirrored), mirrors=True)
    return [mirror], 2 if max(poset.size, problem.target) > 1 else 1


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


def named_group(word: str, problem: Problem) -> NamedGroup:
    """A group whose word states no action moves only the points, if it has the choice."""
    name = word.split()[0]
    if word.endswith(ON_BOTH) and not is_self_map(problem):
        raise InputError(
            f"`{word}` needs the poset itself as the target",
            "Give it that target, or use `conjugation` for maps from Q^2 to Q.",
        )
    found, order = _GROUPS[name](problem)
    # A wrong generator would mislead every family, so each is checked against the covers.
    for image, mirrors, renames in found:
        if renames and not _is_automorphism([value - 1 for value in renames], problem.target_poset):
            raise RuntimeError(f"a generator of `{name}` does not map the target onto itself")
        if not _is_automorphism(image, problem.poset, turning=mirrors):
            raise RuntimeError(f"a generator of `{name}` does not map the poset onto itself")
    group = NamedGroup(name + ON_POINTS if name in OPEN_ACTION else name, found, order)
    return on_both_sides(group, problem) if word.endswith(ON_BOTH) else group


def _is_automorphism(image: Sequence[int], poset: Poset, turning: bool = False) -> bool:
    """With `turning`, whether it is an isomorphism onto the dual."""
    moved = {(image[b], image[a]) if turning else (image[a], image[b]) for a, b in poset.covers}
    return moved == set(poset.covers) and sorted(image) == list(range(poset.size))


def _values_of_points(problem: Problem) -> list[int]:
    """For each point, the point of the target that has its label, or -1."""
    number = {label: value for value, label in enumerate(problem.value_labels)}
    return [number.get(label, -1) for label in problem.poset.labels]


def is_self_map(problem: Problem) -> bool:
    """Whether the target is the poset itself: the same labels with the same order, however numbered."""
    values = _values_of_points(problem)
    if sorted(values) != list(range(problem.target)):
        return False
    return {(values[a], values[b]) for a, b in problem.covers} == set(problem.target_poset.covers)


def on_both_sides(group: NamedGroup, problem: Problem) -> NamedGroup:
    """For maps from a poset to itself: each permutation of the points is applied to the values as well."""
    values, found = _values_of_points(problem), []
    for symmetry in group.generators:
        renames = {values[x]: values[y] + 1 for x, y in enumerate(symmetry.image)}
        found.append(Symmetry(symmetry.image, renames=tuple(renames[v] for v in range(problem.target))))
    return NamedGroup(group.name + ON_BOTH, found, group.order)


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
