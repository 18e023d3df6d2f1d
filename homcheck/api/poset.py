"""The poset that users build."""

import os
from collections.abc import Hashable, Iterable
from typing import Any, Self

from homcheck import model
from homcheck.api.texts import labels_for, optional_text, path_of, text_of
from homcheck.drawing.svg import hasse_svg
from homcheck.files import read_text
from homcheck.model import InputError, Problem, limits
from homcheck.model.foreign import as_poset, poset_of_pairs, wrong_type
from homcheck.notation import parse_poset
from homcheck.posetfiles import Reading, read_posets

_DRAWN_IN_NOTEBOOKS = 500


class Poset(model.Poset):
    """A finite poset. `labels[x]` names the point x, and `covers` holds pairs (lower, upper) of points."""

    @classmethod
    def parse(cls, expression: str) -> Self:
        """The poset of an expression.

        >>> Poset.parse("C2 x C3").size
        6
        """
        poset = parse_poset(text_of("the expression", expression))
        return cls(poset.labels, poset.covers, factors=poset.factors, origin=poset.origin)

    @classmethod
    def from_pairs(cls, pairs: Iterable[tuple[Hashable, Hashable]], *, elements: Iterable[Hashable]) -> Self:
        """The order that pairs (lower, upper) generate. `elements` is required: pairs lose isolated points.

        >>> Poset.from_pairs([("a", "b")], elements="abc").covers
        ((0, 1),)
        """
        return cls._named(poset_of_pairs(pairs, elements))

    @classmethod
    def from_networkx(cls, graph: Any) -> Self:
        """The order that a directed acyclic graph generates, with each edge pointing upward."""
        return cls._named(as_poset("the graph", graph, "Give a DiGraph."))

    @classmethod
    def _named(cls, poset: model.Poset) -> Self:
        return cls(labels_for(poset.labels), poset.covers)

    @classmethod
    def from_file(
        cls,
        path: str | os.PathLike[str],
        *,
        format: str | None = None,
        header: bool | None = None,
        elements: Iterable[Hashable] = (),
        direction: str | None = None,
    ) -> Self:
        """The poset of a poset file. The keywords are the keys of `{file: …}` in a case file."""
        name, labels = path_of(path), tuple(cls.from_pairs([], elements=elements).labels)
        if not isinstance(header, Hashable) or header not in {None, True, False}:
            raise wrong_type("`header`", header, "Give True or False.")
        reading = Reading(
            optional_text("`format`", format), header, labels, optional_text("`direction`", direction)
        )
        first, *others = read_posets(read_text(name), reading)
        if others:
            raise InputError("the file holds several posets", "Count them with homcheck.run.", name)
        return cls(first.labels, first.covers, first.captions, first.drawn_downward)

    def svg(self) -> str:
        """The Hasse diagram."""
        limits.DRAWN_POINTS.check(self.size)
        return hasse_svg(Problem.unconstrained(self))

    def _repr_svg_(self) -> str | None:
        return self.svg() if self.size <= _DRAWN_IN_NOTEBOOKS else None
