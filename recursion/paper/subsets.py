"""Down-sets, up-sets and sub-posets, given by the labels of their points."""

from collections.abc import Iterable
from typing import TypeAlias

from homcheck.model import InputError, Label, Poset, bits, limits
from homcheck.model.errors import quote
from homcheck.model.foreign import as_poset
from homcheck.model.labels import label_text
from homcheck.model.poset import dual, induced
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.theorem import down_set_masks

Points: TypeAlias = frozenset[Label]


def down_sets(poset: Poset) -> list[Points]:
    """D(P), the smaller down-sets first.

    >>> from homcheck import Poset
    >>> [sorted(down_set) for down_set in down_sets(Poset.parse("Lambda"))]
    [[], ['left'], ['right'], ['left', 'right'], ['left', 'right', 'top']]
    """
    poset = as_poset("the poset", poset)
    limits.DOWN_SET_POINTS.check(poset.size**2 // 2)  # there is a down-set of each size
    ordered = induced(poset, poset.linear_extension)
    masks = down_set_masks(ordered.below, 0, (1 << poset.size) - 1, limits.DOWN_SETS.most)
    limits.DOWN_SETS.check(len(masks) or limits.DOWN_SETS.most + 1)  # there are none if there are too many
    limits.DOWN_SET_POINTS.check(sum(map(int.bit_count, masks)))
    return [frozenset(ordered.labels[x] for x in bits(mask)) for mask in sorted(masks, key=int.bit_count)]


def sub_poset(poset: Poset, points: Points) -> Poset:
    return induced(poset, [x for x, label in enumerate(poset.labels) if label in points])


def above(poset: Poset, points: Points) -> Points:
    """The up-set that the points generate."""
    generators = (x for x, label in enumerate(poset.labels) if label in points)
    return frozenset(poset.labels[x] for x in Diagram(poset.size, poset.covers).up_set(generators, set()))


def below(poset: Poset, points: Points) -> Points:
    """The down-set that the points generate."""
    return above(dual(poset), points)


def checked_up_set(poset: Poset, labels: Iterable[Label], what: str) -> Points:
    """The labels as a set, if they name an up-set. If not, the error is that they are not `what`."""
    try:
        points = frozenset(labels)
    except TypeError:
        hint = "Give a list of labels, in which a point with coordinates is a tuple."
        raise InputError(f"not {what}: {quote(repr(labels))} is no collection of labels", hint) from None
    if strangers := points.difference(poset.labels):
        raise InputError(f"not {what}: it holds {spelled(strangers)}", "Use labels of that poset's points.")
    if missing := above(poset, points) - points:
        raise InputError(f"not {what}: it lacks {spelled(missing)}", "Add what it lacks.")
    return points


def checked_down_set(poset: Poset, labels: Iterable[Label], what: str) -> Points:
    return checked_up_set(dual(poset), labels, what)


def spelled(points: Points) -> str:
    """For a message."""
    return quote("{" + ", ".join(sorted(map(label_text, points))) + "}")[1:-1]
