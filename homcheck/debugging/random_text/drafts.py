"""Cases drawn as text. What is made of the text is compared with what it plainly means."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from homcheck.casefiles.case import PLAIN
from homcheck.casefiles.writing.cases import Statement
from homcheck.debugging.random_text import poset_expressions
from homcheck.debugging.random_text.constraints import Constraints
from homcheck.debugging.random_text.phrases import Phrase
from homcheck.debugging.random_text.poset_expressions import PARAMETERS, Misbuilt, built
from homcheck.debugging.witnesses import answers
from homcheck.debugging.witnesses.definitions import Definition, TooLarge, text_of
from homcheck.questions.posing import Asked


@dataclass(frozen=True)
class Draft:
    poset: Phrase
    target: Phrase | None
    """None if the question has its own."""
    where: tuple[Phrase, ...] = ()
    asked: Asked = PLAIN
    by: Phrase | None = None

    def statement(self, spelling: str = "written") -> Statement:
        target = re.sub(r"^C(?=[0-9]+$)", "", self.target.written) if self.target else None
        where = tuple(getattr(constraint, spelling) for constraint in self.where)
        asked = replace(self.asked, by=getattr(self.by, spelling) if self.by else None)
        texts = " ".join([self.poset.written, target or "", *where, asked.by or ""])
        parameters = PARAMETERS if re.search(r"(?<![a-zA-Z\\])n\b", texts) else {}
        return Statement(self.poset.written, target, where, asked, parameters)

    def sides(self) -> tuple[Definition, Definition]:
        source = built(self.poset)[0]
        own = len(source.names) if self.asked.ask == "linear-extensions" else 3
        return source, built(self.target or poset_expressions.chain(own))[0]

    def smaller(self) -> Iterator["Draft"]:
        if self.asked != PLAIN or self.by:
            yield Draft(
                self.poset, self.target or poset_expressions.chain(len(self.sides()[1].names)), self.where
            )
        if self.by and self.asked.up_to:
            yield replace(self, by=None)
        for group in self.asked.up_to:
            yield replace(
                self, asked=replace(self.asked, up_to=tuple(g for g in self.asked.up_to if g != group))
            )
        for place in range(len(self.where)):
            yield replace(self, where=self.where[:place] + self.where[place + 1 :])
        yield from (replace(self, poset=poset) for poset in self.poset.smaller())
        if self.target:
            yield from (replace(self, target=target) for target in self.target.smaller())
            yield from (
                Draft(poset, poset, self.where, self.asked, self.by) for poset in self.target.smaller()
            )
        for place, constraint in enumerate(self.where):
            for other in constraint.smaller():
                yield replace(self, where=(*self.where[:place], other, *self.where[place + 1 :]))
        yield from (replace(self, by=by) for by in (self.by.smaller() if self.by else ()))

    def weight(self) -> tuple[int, int, str]:
        """Shrinking lowers it, and so comes to an end."""
        statement, asked = self.statement(), self.asked
        text = " ".join(
            [str(statement.poset), str(statement.target), *statement.where, statement.asked.by or ""]
        )
        try:
            size = sum(len(side.names) for side in self.sides())
        except Misbuilt:
            size = 0
        return size + len(asked.up_to) + (asked.ask != "count"), len(text), text


def _within(rng: random.Random, most: int) -> Phrase:
    """An expression with at most this many points, and seldom with none."""
    while True:
        phrase = poset_expressions.random_expression(rng, rng.choice([0, 0, 1, 1, 2]), large=most > 20)
        try:
            size = len(built(phrase)[0].names)
        except TooLarge:
            continue
        except Misbuilt:
            return phrase
        if size <= most and (size > 1 or rng.random() < 0.15):
            return phrase


def _posets(rng: random.Random, most: int, simple: bool) -> tuple[Phrase, Phrase]:
    kind, chain = rng.random(), poset_expressions.chain
    if kind < 0.04:
        return _within(rng, min(most, 64)), chain(1)
    if kind < 0.2 and most >= 9:
        heights = rng.choice([(2, 2), (2, 2), (3, 2), (2, 3), (2, 2, 2), (3, 3), (4, 2)])
        return poset_expressions.grid(*heights), chain(
            rng.choice([2, heights[0], min(heights[0], 3)]) % 4 or 2
        )
    if kind < 0.25 and not simple and most >= 4:
        values = _within(rng, 2)
        return poset_expressions.power(values, 2), values
    if kind < 0.42 and not simple:
        return (both := _within(rng, min(most, 4))), both
    if kind < 0.7 and not simple:
        return _within(rng, min(most, 4)), _within(rng, 5)
    return _within(rng, min(most, 6)), chain(rng.choice([0, 1, *[2, 2, 3, 3, 3, 4] * 4]))


def random_drafts(rng: random.Random, most_points: int, simple: bool, question: bool) -> Iterator[Draft]:
    """A few on one pair of posets. With `simple`, version 1 of the problem can probably state them."""
    ask = rng.choices(["count", "linear-extensions", "polynomial", "coefficients"], [7, 1, 1, 1])[0]
    if question and ask != "count":
        draft = Draft(_within(rng, min(most_points, 4 if ask == "polynomial" else 6)), None, asked=Asked(ask))
    else:
        draft = Draft(*_posets(rng, most_points, simple))
    try:
        source, target = draft.sides()
    except Misbuilt:
        yield draft
        return
    # Few maps cannot tell a wrong reading from the right one, and many are slow to go through.
    maps = len(answers.order_preserving(source, target, draft.asked.ask == "linear-extensions") or ())
    number = (3 if question else 8) if 5 < maps < 100 else 1
    drafts = [_completed(draft, rng, simple, question) for _ in range(number)]
    yield from (one for place, one in enumerate(drafts) if one not in drafts[:place])


def _completed(draft: Draft, rng: random.Random, simple: bool, question: bool) -> Draft:
    (source, target), ask = draft.sides(), draft.asked.ask
    constraints = Constraints(rng, source, target, simple or draft.asked.ask == "polynomial")
    number = rng.choice([0, 0, 1] if question else [1, 1, 1, 1, 1, 2]) if len(source.names) < 10 else 0
    draft = replace(draft, where=tuple(constraints.constraint() for _ in range(number)))
    if not question or ask == "polynomial":
        return draft
    if ask == "coefficients":
        points = rng.sample(source.names, min(len(source.names), rng.choice([1, 1, 2])))
        return replace(draft, asked=Asked(ask, upper=tuple(map(text_of, points))))
    groups = ["automorphisms"] + ["coordinates"] * 2 * (len(source.lengths) == 1 and source.lengths[0] > 1)
    groups += (
        ["duality"]
        * 2
        * (
            answers.mirror(source) is not None
            and answers.mirror(target) is not None
            and target.lengths == [1]
        )
    )
    groups += (
        ["conjugation"] * 3 * (draft.target is not None and answers.conjugations(source, target) is not None)
    )
    up_to = tuple(dict.fromkeys(rng.choices(groups, k=rng.choice([0, 1, 1, 2]))))
    by = Phrase("number", "rank") if rng.random() < 0.4 or len(source.names) > 9 else constraints.statistic()
    return replace(draft, asked=Asked(ask, up_to), by=by if rng.random() < (0.3 if up_to else 0.8) else None)
