"""The maps themselves, from Python."""

import random
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Unpack

from homcheck.api.arguments import Options, PosetLike, Target, Texts, case_of, settings_of
from homcheck.api.called_case import CalledCase
from homcheck.api.counting import NotConfirmed
from homcheck.api.display import ShownMap, ShownMaps, ShownOutcome
from homcheck.model import InputError
from homcheck.model.foreign import whole_number

if TYPE_CHECKING:
    from homcheck.listing.enumeration import Block
    from homcheck.listing.streams import Stream


def _stream(case: CalledCase, options: Options) -> "Stream":
    from homcheck.listing.streams import Stream  # late, since it imports NumPy

    return Stream(case, settings_of(options).for_answer())


def _labelled(case: CalledCase, blocks: Iterator["Block"]) -> Iterator[dict[Any, Any]]:
    from homcheck.listing.streams import Unconfirmed

    points, values = case.points, [0, *case.values]
    try:
        for block in blocks:
            for row in block.tolist():
                yield ShownMap.of(zip(points, map(values.__getitem__, row), strict=True), case)
    except Unconfirmed as failure:
        raise NotConfirmed(ShownOutcome.of(failure.outcome)) from None


def _natural(number: int, name: str) -> int:
    fix = "Give a number of maps."
    if (natural := whole_number(f"`{name}`", number, fix)) < 0:
        raise InputError(f"{name} is negative", fix)
    return natural


def maps(
    poset: PosetLike,
    target: Target = 3,
    where: Texts = (),
    *,
    limit: int | None = None,
    **options: Unpack[Options],
) -> Iterator[dict[Any, Any]]:
    """Each map, as a dict from points to values. After the last one, two families confirm their number.

    >>> list(maps("C2", 2))
    [{1: 1, 2: 1}, {1: 1, 2: 2}, {1: 2, 2: 2}]
    """
    stream = _stream(case := case_of(poset, target, where), options)
    return _labelled(case, stream.listed(None if limit is None else _natural(limit, "limit")))


def sample(
    poset: PosetLike,
    target: Target = 3,
    where: Texts = (),
    *,
    n: int = 1,
    seed: int | None = None,
    **options: Unpack[Options],
) -> list[dict[Any, Any]]:
    """n maps, drawn independently and exactly uniformly. The same seed gives the same maps.

    >>> sample("B3", n=5, seed=1) == sample("B3", n=5, seed=1)
    True
    """
    stream = _stream(case := case_of(poset, target, where), options)
    seed = random.getrandbits(64) if seed is None else whole_number("`seed`", seed)
    return ShownMaps(_labelled(case, stream.sampled(_natural(n, "n"), seed)))
