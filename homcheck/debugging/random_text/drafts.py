"""A case as trees of phrases, which can be spelt out, given its meaning and made smaller."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from homcheck.casefiles.case import PLAIN
from homcheck.casefiles.writing.cases import Statement
from homcheck.debugging.random_text.meanings import PARAMETERS, Misbuilt, defined
from homcheck.debugging.random_text.phrases import Phrase
from homcheck.debugging.random_text.poset_expressions import chain
from homcheck.debugging.witnesses.definitions import Definition
from homcheck.questions.posing import Asked


@dataclass(frozen=True)
class Draft:
    poset: Phrase
    target: Phrase | None
    """None if the question has its own."""
    where: tuple[Phrase, ...] = ()
    asked: Asked = PLAIN
    by: Phrase | None = None

    def statement(self) -> Statement:
        return self._spelt(lambda phrase: phrase.written)

    def plain_statement(self) -> Statement:
        """With the constraints and the statistic in their usual spelling, and fully bracketed."""
        return self._spelt(lambda phrase: phrase.plain)

    def _spelt(self, spelling: Callable[[Phrase], str]) -> Statement:
        # The target `C3` is written as the number 3.
        target = re.sub(r"^C(?=[0-9]+$)", "", self.target.written) if self.target else None
        where = tuple(map(spelling, self.where))
        asked = replace(self.asked, by=spelling(self.by) if self.by else None)
        texts = " ".join([self.poset.written, target or "", *where, asked.by or ""])
        mentions_n = re.search(r"(?<![a-zA-Z\\])n\b", texts)
        return Statement(self.poset.written, target, where, asked, PARAMETERS if mentions_n else {})

    @property
    def asks_extensions(self) -> bool:
        return self.asked.ask == "linear-extensions"

    def sides(self) -> tuple[Definition, Definition]:
        """The poset and the target."""
        source = defined(self.poset)
        return source, defined(self.target or chain(len(source.names) if self.asks_extensions else 3))

    def smaller(self) -> Iterator["Draft"]:
        """The drafts that one change makes of this one, the larger changes first."""
        if self.asked != PLAIN or self.by:
            yield Draft(self.poset, self.target or chain(len(self.sides()[1].names)), self.where)
        if self.by and self.asked.up_to:
            yield replace(self, by=None)
        for group in self.asked.up_to:
            others = tuple(other for other in self.asked.up_to if other != group)
            yield replace(self, asked=replace(self.asked, up_to=others))
        for place in range(len(self.where)):
            yield replace(self, where=self.where[:place] + self.where[place + 1 :])
        yield from (replace(self, poset=poset) for poset in self.poset.smaller())
        if self.target:
            yield from (replace(self, target=target) for target in self.target.smaller())
            # Some constraints have a meaning only while the poset and the target are the same.
            yield from (replace(self, poset=both, target=both) for both in self.target.smaller())
        for place, constraint in enumerate(self.where):
            for other in constraint.smaller():
                yield replace(self, where=(*self.where[:place], other, *self.where[place + 1 :]))
        if self.by:
            yield from (replace(self, by=by) for by in self.by.smaller())

    def weight(self) -> tuple[int, int, str]:
        """Shrinking lowers it, and so comes to an end."""
        statement = self.statement()
        texts = [str(statement.poset), str(statement.target), *statement.where, statement.asked.by or ""]
        text = " ".join(texts)
        try:
            size = sum(len(side.names) for side in self.sides())
        except Misbuilt:
            size = 0
        return size + len(self.asked.up_to) + (self.asked.ask != "count"), len(text), text
