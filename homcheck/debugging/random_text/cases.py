"""Seeded random cases as text: a poset, a target, constraints and a question."""

import random
from collections.abc import Iterator
from dataclasses import replace

from homcheck.debugging.random_text.constraints import Constraints
from homcheck.debugging.random_text.drafts import Draft
from homcheck.debugging.random_text.meanings import Misbuilt, defined
from homcheck.debugging.random_text.phrases import Phrase
from homcheck.debugging.random_text.poset_expressions import chain, grid, power, random_expression
from homcheck.debugging.witnesses import answers
from homcheck.debugging.witnesses.definitions import MOST_POINTS, TooLarge, text_of
from homcheck.questions.posing import Asked

_MOST_CONSTRAINED = 9  # points; a larger poset is there to test its builder


def random_drafts(rng: random.Random, most_points: int, simple: bool, question: bool) -> Iterator[Draft]:
    """A few on one pair of posets. With `simple`, version 1 of the problem can probably state them."""
    (ask,) = rng.choices(["count", "linear-extensions", "polynomial", "coefficients"], [7, 1, 1, 1])
    if question and ask != "count":
        poset = _poset(rng, min(most_points, 4 if ask == "polynomial" else 6))
        draft = Draft(poset, None, asked=Asked(ask))
    else:
        draft = Draft(*_poset_and_target(rng, most_points, simple))
    try:
        source, target = draft.sides()
    except Misbuilt:
        yield draft
        return
    # Few maps cannot tell a wrong reading from the right one, and many are slow to go through.
    maps = len(answers.order_preserving(source, target, draft.asks_extensions) or ())
    number = (3 if question else 8) if 5 < maps < 100 else 1
    drafts = [_completed(draft, rng, simple, question) for _ in range(number)]
    yield from (one for place, one in enumerate(drafts) if one not in drafts[:place])


def _poset(rng: random.Random, most_points: int) -> Phrase:
    """An expression that seldom has fewer than two points."""
    while True:
        phrase = random_expression(rng, rng.choice([0, 0, 1, 1, 2]), large=most_points > 20)
        try:
            size = len(defined(phrase).names)
        except TooLarge:
            continue
        except Misbuilt:  # which is just what a campaign looks for
            return phrase
        if size <= most_points and (size > 1 or rng.random() < 0.15):
            return phrase


def _poset_and_target(rng: random.Random, most_points: int, simple: bool) -> tuple[Phrase, Phrase]:
    kind = rng.random()
    if kind < 0.04:  # one map only, so that the poset may be large
        return _poset(rng, min(most_points, MOST_POINTS)), chain(1)
    if kind < 0.2 and most_points >= 9:  # for coordinates
        heights = rng.choice([(2, 2), (2, 2), (3, 2), (2, 3), (2, 2, 2), (3, 3), (4, 2)])
        values = rng.choice([2, heights[0] if heights[0] < 4 else 2, min(heights[0], 3)])
        return grid(*heights), chain(values)
    if kind < 0.25 and not simple and most_points >= 4:  # operations
        target = _poset(rng, 2)
        return power(target, 2), target
    if kind < 0.42 and not simple:  # maps that can be composed
        both = _poset(rng, min(most_points, 4))
        return both, both
    if kind < 0.7 and not simple:
        return _poset(rng, min(most_points, 4)), _poset(rng, 5)
    return _poset(rng, min(most_points, 6)), chain(rng.choice([0, 1, *[2, 2, 3, 3, 3, 4] * 4]))


def _completed(draft: Draft, rng: random.Random, simple: bool, question: bool) -> Draft:
    """With its constraints, and with what its question needs."""
    (source, target), ask = draft.sides(), draft.asked.ask
    is_small = len(source.names) <= _MOST_CONSTRAINED
    constraints = Constraints(rng, source, target, simple or ask == "polynomial")
    number = rng.choice([0, 0, 1] if question else [1, 1, 1, 1, 1, 2]) if is_small else 0
    draft = replace(draft, where=tuple(constraints.constraint() for _ in range(number)))
    if not question or ask == "polynomial":
        return draft
    if ask == "coefficients":
        points = rng.sample(source.names, min(len(source.names), rng.choice([1, 1, 2])))
        return replace(draft, asked=Asked(ask, upper=tuple(map(text_of, points))))
    up_to = tuple(dict.fromkeys(rng.choices(_groups(draft), k=rng.choice([0, 1, 1, 2]))))
    by = Phrase("number", "rank") if rng.random() < 0.4 or not is_small else constraints.statistic()
    return replace(draft, asked=Asked(ask, up_to), by=by if rng.random() < (0.3 if up_to else 0.8) else None)


def _groups(draft: Draft) -> list[str]:
    """Those that have a meaning for it. One that seldom has is listed more often."""
    source, target = draft.sides()
    groups = ["automorphisms"]
    if len(source.lengths) == 1 and source.lengths[0] > 1:
        groups += ["coordinates"] * 2
    if target.lengths == [1] and answers.mirror(source) is not None and answers.mirror(target) is not None:
        groups += ["duality"] * 2
    if draft.target is not None and answers.conjugations(source, target) is not None:
        groups += ["conjugation"] * 3
    return groups
