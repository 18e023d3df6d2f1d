"""Which poset a list describes: pairs, points and then pairs, upper covers by place, or a matrix."""

import json
from typing import Any

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import quote
from homcheck.notation.spelling import plain
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.nested_lists.values import (
    Entries,
    Items,
    Rule,
    bracket_of,
    is_attributes,
    is_findstat,
    is_list,
    is_natural,
    is_pair,
)
from homcheck.posetfiles.reading import Reading, choice, contradicted, need_direction
from homcheck.posetfiles.tables.cells import Row
from homcheck.posetfiles.tables.matrices import is_bits, matrix_or_pairs, matrix_poset, not_square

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
                raise InputError(f"the key {quote(name)} is repeated", "Keep one.")
            found[name] = value
        return found

    def poset(self, rows: list[Any]) -> Poset:
        if matrix := self._matrix(rows):
            return matrix
        if is_findstat(rows):
            limits.POINTS.check(int(rows[1]))
            return self.with_points(list(map(str, range(int(rows[1])))), rows[0], whole=True)
        if self._is_points_and_pairs(rows):
            return self.with_points(*rows)
        if not all(map(is_pair, rows)) and _are_covers_by_place(rows):
            return self._by_place(rows)
        if not rows and not self.reading.elements:
            raise InputError("the list has no pairs, and so names no points", "Give them under `elements`.")
        if len(rows) > 2 and all(is_list(row) and len(row) > 2 and is_bits(row) for row in rows):
            raise not_square()
        diagram = Diagram(self.reading)
        for first, second, line in self._pairs(rows):
            diagram.relate(first, second, line)
        self._check_sets()
        return diagram.poset()

    def _matrix(self, rows: list[Any]) -> Poset | None:
        asked = self.reading.format
        square = bool(rows) and all(is_list(row) and len(row) == len(rows) and is_bits(row) for row in rows)
        if asked == "matrix" and not square:
            raise not_square()
        if not square or asked in ("edges", "pairs"):
            return None
        if len(rows) == 2 and asked != "matrix" and not rows[0][0].isalpha():  # True names no point
            raise matrix_or_pairs()
        return matrix_poset([Row(getattr(row, "line", 1), row) for row in rows], self.reading)

    def _is_points_and_pairs(self, rows: list[Any]) -> bool:
        """Two lists could also be two pairs whose labels are lists, or the upper covers of two points."""
        if len(rows) != 2 or not all(map(is_list, rows)) or not all(map(is_pair, rows[1])):
            return False
        two_pairs = all(map(is_pair, rows))
        if not self.lists_its_points(rows):
            return not two_pairs  # then the reading will name the missing point
        said = bracket_of(rows) in ("(", "arguments") or self.reading.format == "sage"
        if said or not (two_pairs or _are_covers_by_place(rows)):
            return True
        if two_pairs and self.reading.format in ("edges", "pairs"):
            return False
        fix = "Put round brackets outside for points and pairs: ([1, 2], [[1, 2]])."
        raise InputError("this could be points and then pairs, or a list of relations", fix)

    def lists_its_points(self, rows: list[Any]) -> bool:
        """Whether the first of two lists has every point that the pairs of the second use."""
        if not all(map(is_list, rows)) or not all(map(is_pair, rows[1])):
            return False
        if any(isinstance(item, Rule) for item in rows[0]):
            return False
        limits.POINTS.check(len(rows[0]))
        points = set(map(self.label, rows[0]))
        return all(first in points and second in points for first, second, _ in self._pairs(rows[1]))

    def _by_place(self, rows: list[Any]) -> Poset:
        from_one = all(int(cover) not in (0, place) for place, row in enumerate(rows, 1) for cover in row)
        if from_one and self.reading.format != "sage":
            fix = f"Say {choice('format', 'sage')} if they count from 0, or else write {{1: [2], 2: []}}."
            raise InputError("these could be the upper covers of 0, 1, … or of 1, 2, …", fix)
        limits.RELATIONS.check(sum(map(len, rows)))
        return self.with_covers({str(place): row for place, row in enumerate(rows)})

    def _pairs(self, pairs: Any) -> list[tuple[str, str, int | None]]:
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
                first, second = self._ends(pair, number)
                found.append((self.label(first), self.label(second), line))
            except InputError as error:
                error.line = line
                raise
        return found

    def _ends(self, pair: Any, number: int) -> tuple[Any, Any]:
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
        elif is_list(pair) and (len(pair) == 2 or _is_edge_with_attributes(pair)):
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
        for first, second, line in self._pairs(pairs):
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


def _is_edge_with_attributes(edge: list[Any]) -> bool:
    return bracket_of(edge) == "(" and len(edge) == 3 and is_attributes(edge[2])


def _are_covers_by_place(rows: list[Any]) -> bool:
    """Sage's [[1, 2], [], []], which lists the upper covers of 0, of 1, and so on. Some point has none."""
    return not all(rows) and all(
        is_list(row) and all(is_natural(cover) and place != int(cover) < len(rows) for cover in row)
        for place, row in enumerate(rows)
    )
