"""What this family works out for itself from the covers of a poset."""

from homcheck.model import Poset


def ascending(poset: Poset) -> list[int]:
    """All points by their height, so that each comes after those below it."""
    missing = list(map(len, poset.lower_covers))
    uppers = poset.upper_covers
    order: list[int] = []
    layer = [point for point in range(poset.size) if not missing[point]]
    while layer:
        order += layer
        freed = []
        for point in layer:
            for upper in uppers[point]:
                missing[upper] -= 1
                if not missing[upper]:
                    freed.append(upper)
        layer = freed
    return order


def down_sets(poset: Poset) -> list[int]:
    """For each point, the mask of the points below it, with itself."""
    masks = [1 << point for point in range(poset.size)]
    for point in ascending(poset):
        for upper in poset.upper_covers[point]:
            masks[upper] |= masks[point]
    return masks


def dual(poset: Poset) -> Poset:
    return Poset(poset.labels, tuple((upper, lower) for lower, upper in poset.covers))
