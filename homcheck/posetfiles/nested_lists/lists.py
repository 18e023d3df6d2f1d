"""The readers of lists: pairs, points and then pairs, and upper covers."""

import json
from typing import Any

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote
from homcheck.notation.spelling import plain
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.nested_lists.values import Entries, Items, Rule, bracket_of, is_list, is_pair
from homcheck.posetfiles.reading import Reading, contradicted, need_direction
from homcheck.posetfiles.tables.cells import Quoted, Row
from homcheck.posetfiles.tables.matrices import read_matrix

END_KEYS = (("lower", "upper"), ("source", "target"), ("from", "to"))


class ListReader:
    def __init__(self, reading: Reading, outer: str = "{") -> None:
        """`outer` is the bracket round the whole text. If it is a brace, braces are lists and not sets."""
        self.reading, self._outer = reading, outer
        self._sets: dict[tuple[str, ...], dict[str, None]] = {}
        """By its sorted members, the ways in which a set was written."""

    def label(self, item: Any, depth: int = 0) -> str:
        if isinstance(item, str):
            return plain(item)
        if not is_list(item):
            shown = "a rule" if isinstance(item, Rule) else "an object" if isinstance(item, list) else ""
            cause = f"{shown or json.dumps(item)} cannot name a point"
            raise InputError(cause, "Use a number, a text or a list.")
        limits.NESTING.check(depth)
        parts = [self.label(part, depth + 1) for part in item]
        inner = (item.separator if isinstance(item, Items) else ",").join(parts)
        bracket = bracket_of(item)
        if bracket != "set" and (bracket != "{" or self._outer == "{"):
            return f"({inner})"
        text = f"{{{inner}}}"
        spellings = self._sets.setdefault(tuple(sorted(parts)), {})
        if bracket == "set" and spellings:  # Python prints equal sets in whatever order they were filled
            return next(iter(spellings))
        spellings[text] = None
        return text

    def _check_sets(self) -> None:
        """Without a list of points, {1,2} and {2,1} could be one set or two vectors."""
        for texts in self._sets.values():
            if len(texts) > 1 and not set(texts) <= set(self.reading.elements):
                cause = f"{' and '.join(map(quote, list(texts)[:2]))} could be one point or two"
                fix = "Write a set in one order throughout, or list both under `elements` (--elements)."
                raise InputError(cause, fix)

    def fields(self, entries: Entries, fold: bool = True) -> dict[str, Any]:
        """The values by their keys, which `fold` puts in lower case."""
        found: dict[str, Any] = {}
        for key, value in entries:
            if (name := self.label(key).lower() if fold else self.label(key)) in found:
                raise InputError(f"the key {quote(name)} is repeated", "Join its values under one key.")
            found[name] = value
        return found

    def read_pairs(self, pairs: list[Any]) -> Poset:
        if not pairs and not self.reading.elements:
            fix = "Give them under `elements` (--elements)."
            raise InputError("the list has no pairs, and so names no points", fix)
        diagram = Diagram(self.reading)
        for first, second, line in self.ends(pairs):
            diagram.relate(first, second, line)
        self._check_sets()
        return diagram.poset()

    def read_matrix(self, rows: list[Any], names: list[Any]) -> Poset:
        body = [Row(getattr(row, "line", 1), row) for row in rows]
        return read_matrix(body, self.reading, [Quoted(self.label(name)) for name in names])

    def read_findstat(self, found: list[tuple[Any, int]]) -> list[Poset]:
        posets = []
        for (pairs, size), line in found:
            with located(line=line):
                limits.POINTS.check(int(size))
                posets.append(self.with_points(list(map(str, range(int(size)))), pairs, whole=True))
        return posets

    def read_macaulay2(self, points: list[Any], pairs: list[Any], matrix: list[Any]) -> Poset:
        """poset(G, R, M) says the order twice."""
        poset = self.with_points(points, pairs, whole=True)
        if poset != self.read_matrix(matrix, points):
            raise InputError("the relations and the matrix give different orders", "Give allRelations P.")
        return poset

    def ends(self, pairs: Any) -> list[tuple[str, str, int | None]]:
        """The labels at the ends of each relation, and its line."""
        if not is_list(pairs):
            raise InputError("the relations are not a list", "Write them as [[lower, upper], …].")
        limits.RELATIONS.check(len(pairs))
        if pairs and all(isinstance(r, Rule) and isinstance(r.left, str) and is_list(r.right) for r in pairs):
            fix = "Write a rule for each relation, or upper covers as <|1 -> {2, 3}|>."
            raise InputError("a list after an arrow could be one point or several", fix)
        found = []
        for number, pair in enumerate(pairs, 1):
            line = getattr(pair, "line", None)
            try:
                first, second = self._ends_of(pair, number)
                found.append((self.label(first), self.label(second), line))
            except InputError as error:
                error.line = line
                raise
        return found

    def _ends_of(self, pair: Any, number: int) -> tuple[Any, Any]:
        if isinstance(pair, Rule) and pair.kind in ("arrow", "link"):
            if pair.kind == "link":
                need_direction(self.reading)
            return pair.left, pair.right
        if isinstance(pair, Entries):
            named = self.fields(pair)
            for first, second in END_KEYS:
                if first in named and second in named:
                    if first == "lower" and self.reading.direction == "down":
                        raise contradicted("lower")
                    return named[first], named[second]
        elif is_list(pair) and is_pair(pair):
            return pair[0], pair[1]
        raise InputError(f"relation {number} is not a pair", "Write each as [lower, upper].")

    def with_points(self, points: Any, pairs: Any, whole: bool = False) -> Poset:
        if not is_list(points):
            raise InputError("the points are not a list", "Write them as [1, 2, 3].")
        limits.POINTS.check(len(points))
        diagram = Diagram(self.reading)
        for point in points:
            fields = self.fields(point) if isinstance(point, Entries) else {}
            diagram.declare(name := self.label(fields.get("id", point)))
            if isinstance(shown := fields.get("label", fields.get("name")), str):
                diagram.caption(name, shown)
        for first, second, line in self.ends(pairs):
            diagram.relate_declared(first, second, line)
        return diagram.poset(whole)

    def with_covers(self, covers: dict[str, list[str]]) -> Poset:
        """As in Sage, a maximal point needs no key of its own."""
        diagram = Diagram(self.reading)
        for key in covers:
            diagram.declare(key)
        for key, row in covers.items():
            if len(set(row)) < len(row):
                raise InputError(f"a point is listed twice for {quote(key)}", "List each upper cover once.")
            for cover in row:
                diagram.relate(key, cover)
        return diagram.poset()
