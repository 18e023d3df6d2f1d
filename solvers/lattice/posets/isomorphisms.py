"""Isomorphisms between small posets."""

from collections import defaultdict

from homcheck.model import Poset
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.posets.diagram import dual, ideals, rising


def isomorphisms(source: Poset, image: Poset) -> list[tuple[int, ...]]:
    """Isomorphisms between posets of one size, each as the images of the points. Of very many, only some."""
    candidates = defaultdict(list)
    above_source, above_image = ideals(dual(source)), ideals(dual(image))
    for y, lower in enumerate(image.lower_covers):
        candidates[frozenset(lower), above_image[y].bit_count()].append(y)
    # A bijection that sends the lower covers of each point onto those of its image is an isomorphism.
    order = rising(source)
    place = {x: i for i, x in enumerate(order)}
    maps: list[tuple[int, ...]] = [()]
    for x in order:
        places, size = [place[z] for z in source.lower_covers[x]], above_source[x].bit_count()
        maps = [
            (*known, y)
            for known in maps[: tuning.MOST_PARTIAL_MAPS]
            for y in candidates.get((frozenset([known[i] for i in places]), size), ())
            if y not in known
        ]
    return [tuple(known[place[x]] for x in range(source.size)) for known in maps]
