"""The order and the conjugacy classes of a permutation group, from its generators."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence

from homcheck.model import Unsupported
from homcheck.questions.symmetry.permutations import Classes, Permutation, after, inverse

_MOST_LISTED = 100_000  # members of a group whose classes no formula gives
_MOST_CLASSES = 20_000


class Group:
    """A chain of stabilisers, built as in D. Knuth, "Efficient representation of perm groups" (1991)."""

    def __init__(self, degree: int, generators: Sequence[Permutation]) -> None:
        self._identity = tuple(range(degree))
        orbits = Classes(degree, (pair for generator in generators for pair in enumerate(generator)))
        # A base from the smallest orbits, since the action on those is where the classes are found.
        self._orbits = sorted((orbit for orbit in orbits.members() if len(orbit) > 1), key=len)
        self._preferred = list(itertools.chain(*self._orbits))
        self._base: list[int] = []
        self._strong: list[list[Permutation]] = []
        """For each base point, generators of the members that fix the earlier ones."""
        self._back: list[dict[int, Permutation]] = []
        """For each base point, and each image that it has while the earlier ones stay: a way back."""
        for generator in generators:
            self._add(generator, 0)
        self.order = math.prod(map(len, self._back))

    def _add(self, element: Permutation, level: int) -> None:
        """Take in an element that fixes the first `level` base points, unless it is a member already."""
        rest = element
        for point, back in zip(self._base[level:], self._back[level:], strict=True):
            if rest[point] not in back:
                break
            rest = after(back[rest[point]], rest)
        if rest == self._identity:
            return
        if level == len(self._base):
            self._base.append(next(point for point in self._preferred if element[point] != point))
            self._strong.append([])
            self._back.append({self._base[-1]: self._identity})
        point, back = self._base[level], self._back[level]
        self._strong[level].append(element)
        waiting = [after(element, inverse(way)) for way in back.values()]
        while waiting:
            product = waiting.pop()
            if product[point] in back:
                self._add(after(back[product[point]], product), level + 1)
            else:
                back[product[point]] = inverse(product)
                waiting += [after(generator, product) for generator in self._strong[level]]

    def classes(self) -> list[tuple[Permutation, int]]:
        """One member of each conjugacy class, with the size of the class. The identity is first."""
        # A member is known by what it does to the base, so the classes are found on the base's orbits alone.
        orbits = [orbit for orbit in self._orbits if not set(orbit).isdisjoint(self._base)]
        points = list(itertools.chain(*orbits))
        if self.order == math.prod(math.factorial(len(orbit)) for orbit in orbits):
            small = _symmetric_classes([len(orbit) for orbit in orbits])
        elif self.order <= _MOST_LISTED:
            place = {point: number for number, point in enumerate(points)}
            small = _listed_classes([tuple(place[g[point]] for point in points) for g in self._strong[0]])
        else:
            raise Unsupported(
                f"the group has about 10^{math.log10(self.order):.0f} members, too many to list"
            )
        found = list(itertools.islice(small, _MOST_CLASSES + 1))
        if len(found) > _MOST_CLASSES:
            raise Unsupported(f"the group has over {_MOST_CLASSES:,} conjugacy classes")
        if sum(size for _, size in found) != self.order:
            raise RuntimeError("the conjugacy classes do not add up to the group")
        images = (dict(zip(points, after(points, member), strict=True)) for member, _ in found)
        return [(self._with_images(image), size) for image, (_, size) in zip(images, found, strict=True)]

    def _with_images(self, images: dict[int, int]) -> Permutation:
        """The one member that sends the base points to these images."""
        undoing = self._identity
        for point, back in zip(self._base, self._back, strict=True):
            undoing = after(back[undoing[images[point]]], undoing)
        return inverse(undoing)


def _partitions(total: int, largest: int) -> Iterator[tuple[int, ...]]:
    """The partitions of `total` with no part over `largest`. That into ones is first."""
    if largest == 1 or not total:
        yield (1,) * total
        return
    for first in range(1, min(total, largest) + 1):
        yield from ((first, *rest) for rest in _partitions(total - first, first))


def _symmetric_classes(degrees: list[int]) -> Iterator[tuple[Permutation, int]]:
    """In a product of symmetric groups, a class is a list of cycle lengths for each factor."""
    shapes = (itertools.islice(_partitions(degree, degree), _MOST_CLASSES + 1) for degree in degrees)
    for shape in itertools.product(*shapes):
        member, size = list[int](), 1
        for lengths in shape:
            for length in lengths:
                member += [*range(len(member) + 1, len(member) + length), len(member)]
            centraliser = math.prod(n**times * math.factorial(times) for n, times in Counter(lengths).items())
            size *= math.factorial(sum(lengths)) // centraliser
        yield tuple(member), size


def _listed_classes(generators: list[Permutation]) -> Iterator[tuple[Permutation, int]]:
    """List the whole group, and then close one member after another under conjugation."""
    members = [tuple(range(len(generators[0])))]
    unplaced = set(members)
    for member in members:
        for product in (after(generator, member) for generator in generators):
            if product not in unplaced:
                unplaced.add(product)
                members.append(product)
    conjugators = [(generator, inverse(generator)) for generator in generators]
    for member in members:
        if member in unplaced:
            unplaced.remove(member)
            conjugates = [member]
            for known in conjugates:
                for conjugate in (after(g, after(known, back)) for g, back in conjugators):
                    if conjugate in unplaced:
                        unplaced.remove(conjugate)
                        conjugates.append(conjugate)
            yield member, len(conjugates)
