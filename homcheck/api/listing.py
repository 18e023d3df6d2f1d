"""The maps themselves, from Python."""

import operator
import random
from collections.abc import Iterator
from typing import TYPE_CHECKING, Unpack

from homcheck.api.arguments import Options, PosetLike, Target, Texts, case_of, settings_of
from homcheck.api.counting import NotConfirmed
from homcheck.api.display import ShownMap, ShownMaps, ShownOutcome
from homcheck.model import InputError, Label

if TYPE_CHECKING:
    from homcheck.listing.enumeration import Block
    from homcheck.listing.streams import Stream


def _stream(poset: PosetLike, target: Target, where: Texts, options: Options) -> "Stream":
    from homcheck.listing.streams import Stream  # late, since it imports NumPy

    return Stream(case_of(poset, target, where), settings_of(options).for_answer())


def _labelled(stream: "Stream", blocks: Iterator["Block"]) -> Iterator[dict[Label, Label]]:
    from homcheck.listing.streams import Unconfirmed

    problem = stream.case.problem
    points, values = problem.poset.labels, [0, *problem.value_labels]
    try:
        for block in blocks:
            for row in block.tolist():
                yield ShownMap.of(zip(points, map(values.__getitem__, row), strict=True), problem)
    except Unconfirmed as failure:
        raise NotConfirmed(ShownOutcome.of(failure.outcome)) from None


def _natural(number: int, name: str) -> int:
    if operator.index(number) < 0:
        raise InputError(f"{name} is negative", "Give a number of maps.")
    return operator.index(number)


def maps(
    poset: PosetLike,
    target: Target = 3,
    where: Texts = (),
    *,
    limit: int | None = None,
    **options: Unpack[Options],
) -> Iterator[dict[Label, Label]]:
    """Each map, as a dict from points to values. After the last one, two families confirm their number.

    >>> list(maps("C2", 2))
    [{1: 1, 2: 1}, {1: 1, 2: 2}, {1: 2, 2: 2}]
    """
    stream = _stream(poset, target, where, options)
    return _labelled(stream, stream.listed(None if limit is None else _natural(limit, "limit")))


def sample(
    poset: PosetLike,
    target: Target = 3,
    where: Texts = (),
    *,
    n: int = 1,
    seed: int | None = None,
    **options: Unpack[Options],
) -> list[dict[Label, Label]]:
    """n maps, drawn independently and exactly uniformly. The same seed gives the same maps.

    >>> sample("B3", n=5, seed=1) == sample("B3", n=5, seed=1)
    True
    """
    stream = _stream(poset, target, where, options)
    seed = random.getrandbits(64) if seed is None else operator.index(seed)
    return ShownMaps(_labelled(stream, stream.sampled(_natural(n, "n"), seed)))
