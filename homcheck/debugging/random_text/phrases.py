"""Drawn text as a tree, so that it can be spelt in two ways and shrunk part by part."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

ATOM = 9
"""The level of precedence of a phrase that never needs brackets."""


@dataclass(frozen=True)
class Phrase:
    """A template with parts. `{0:5}` is the first part, in brackets unless its `level` is 5 or more."""

    kind: str
    """A phrase can stand in for any other of its kind."""
    template: str
    parts: tuple["Phrase", ...] = ()
    level: int = ATOM
    usual: str = ""
    """The template in the most usual spelling, if that is another."""
    meaning: Callable[..., Any] | None = field(default=None, compare=False)
    """For a poset: its definition, from those of the parts."""
    simpler: tuple["Phrase", ...] = field(default=(), compare=False)
    """What shrinking may put in its place, besides its own parts."""

    @classmethod
    def word(cls, kind: str, text: str, usual: str = "") -> "Phrase":
        """One without parts, whose braces are text."""
        escaped = [each.replace("{", "{{").replace("}", "}}") for each in (text, usual)]
        return cls(kind, escaped[0], usual=escaped[1])

    @cached_property
    def written(self) -> str:
        """As a person might write it, with no more brackets than it needs."""
        return self.template.format(*(_Part(part.written, part.level) for part in self.parts))

    @cached_property
    def plain(self) -> str:
        """The same in the usual spelling, with brackets that leave nothing to precedence."""
        parts = (_Part(part.plain, ATOM if part.level == ATOM else -1) for part in self.parts)
        return (self.usual or self.template).format(*parts)

    def inside(self) -> Iterator["Phrase"]:
        for part in self.parts:
            yield part
            yield from part.inside()

    def smaller(self) -> Iterator["Phrase"]:
        """The phrases that one change makes of this one, the larger changes first."""
        yield from (part for part in self.inside() if part.kind == self.kind)
        yield from self.simpler
        if self.kind == "number" and self.template != "1":
            yield Phrase("number", "1")
        if self.usual and self.usual != self.template:
            yield replace(self, template=self.usual)
        for place, part in enumerate(self.parts):
            for other in part.smaller():
                yield replace(self, parts=(*self.parts[:place], other, *self.parts[place + 1 :]), simpler=())


@dataclass
class _Part:
    text: str
    level: int

    def __format__(self, needed: str) -> str:
        return f"({self.text})" if needed and self.level < int(needed) else self.text
