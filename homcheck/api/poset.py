"""The poset that users build."""

import os
from collections.abc import Hashable, Iterable
from typing import Any, Self

from homcheck import model
from homcheck.drawing.svg import hasse_svg
from homcheck.files import read_text
from homcheck.model import InputError, Problem, limits
from homcheck.model.errors import quote
from homcheck.notation import parse_poset
from homcheck.posetfiles import Reading, read_posets
from homcheck.posetfiles.diagram import Diagram

_DRAWN_IN_NOTEBOOKS = 500


def _name(element: object) -> str:
    """The element as a poset file would spell it, so that a constraint can name it."""
    if isinstance(element, tuple):
        return f"({','.join(map(_name, element))})"
    if isinstance(element, frozenset):
        return "{" + ",".join(sorted(map(_name, element))) + "}"
    return str(element)


class Poset(model.Poset):
    """A finite poset. `labels[x]` names the point x, and `covers` holds pairs (lower, upper) of points."""

    @classmethod
    def parse(cls, expression: str) -> Self:
        """The poset of an expression.

        >>> Poset.parse("C2 x C3").size
        6
        """
        poset = parse_poset(expression)
        return cls(poset.labels, poset.covers)

    @classmethod
    def from_pairs(cls, pairs: Iterable[tuple[Hashable, Hashable]], *, elements: Iterable[Hashable]) -> Self:
        """The order that pairs (lower, upper) generate. `elements` is required: pairs lose isolated points.

        >>> Poset.from_pairs([("a", "b")], elements="abc").covers
        ((0, 1),)
        """
        diagram, names = Diagram(Reading()), {}
        for element in elements:
            names[element] = _name(element)
            diagram.declare(names[element])
        for lower, upper in pairs:
            for end in lower, upper:
                if end not in names:
                    raise InputError(f"{quote(_name(end))} is not among the elements", "Add it to them.")
            diagram.relate(names[lower], names[upper])
        poset = diagram.poset()
        return cls(poset.labels, poset.covers)

    @classmethod
    def from_networkx(cls, graph: Any) -> Self:
        """The order that a directed acyclic graph generates, with each edge pointing upward."""
        if not graph.is_directed():
            cause = "the graph is undirected, so it does not say which point is lower"
            raise InputError(cause, "Use a DiGraph.")
        return cls.from_pairs(graph.edges(), elements=graph.nodes)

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
        reading = Reading(format, header, tuple(cls.from_pairs([], elements=elements).labels), direction)
        first, *others = read_posets(read_text(os.fspath(path)), reading)
        if others:
            raise InputError(
                "the file holds several posets", "Count them with homcheck.run.", os.fspath(path)
            )
        return cls(first.labels, first.covers, first.captions, first.drawn_downward)

    def svg(self) -> str:
        """The Hasse diagram."""
        limits.DRAWN_POINTS.check(self.size)
        return hasse_svg(Problem.unconstrained(self))

    def _repr_svg_(self) -> str | None:
        return self.svg() if self.size <= _DRAWN_IN_NOTEBOOKS else None
