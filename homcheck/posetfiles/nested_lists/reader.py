"""What nested lists mean, in JSON or as computer algebra systems print them."""

import json
import re
from difflib import get_close_matches
from typing import Any

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote, suggest
from homcheck.notation.spelling import plain, read_label
from homcheck.posetfiles.diagram import Diagram, Reading, choice, contradicted, need_direction
from homcheck.posetfiles.early_limits import screen_lists
from homcheck.posetfiles.nested_lists.parser import Entries, Items, Parser, Rule
from homcheck.posetfiles.tables.cells import Row
from homcheck.posetfiles.tables.headers import COLUMN_NAMES
from homcheck.posetfiles.tables.matrices import is_bits, matrix_or_pairs, matrix_poset, not_square

_POINT_KEYS = ("elements", "nodes", "points", "vertices")
_RELATION_KEYS = ("relations", "covers", "cover_relations", "edges", "links", "adjacency", "upper_covers")
_OTHER_KEYS = ("name", "version", "directed", "multigraph", "graph")
FIELD_NAMES = (*_POINT_KEYS, *_RELATION_KEYS, "poset", "size", "title", "name", "order", "pairs")
_ENDS = (("lower", "upper"), ("source", "target"), ("from", "to"))
_NUMBER = re.compile("0|[1-9][0-9]{0,17}")


def read_json(text: str, reading: Reading) -> list[Poset]:
    screen_lists(text)
    try:
        # Numbers stay as typed, so that 1.10 is not 1.1.
        document = json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=Entries)
    except RecursionError:
        limits.NESTING.check(limits.NESTING.most + 1)
        raise
    except json.JSONDecodeError as error:
        fix = "Check the brackets, commas and quotes; JSON has no title or comments."
        raise InputError(f"this is not valid JSON: {error.msg}", fix, line=error.lineno) from None
    return [_Meaning(reading).poset(document if isinstance(document, list) else [document])]


def read_printed(text: str, reading: Reading) -> list[Poset]:
    screen_lists(text)
    text = re.sub(r"(?m)^[ \t]*+(?:#.*|-{4,}[ \t]*$|-- .*)", "", text)
    parser = Parser(text if text.isascii() else "\n".join(map(plain, text.split("\n"))))
    if not (found := parser.values()):
        raise InputError("the file has no list", "Write one such as [[1, 2], [1, 3]].")
    values = [value for value, _ in found]
    if "graph" in parser.wrappers and not parser.has_rules:
        need_direction(reading, "Graph(…) without arrows is undirected")
    if "matrix" in parser.wrappers and reading.format not in ("edges", "pairs"):
        reading = reading._replace(format="matrix")
    elif parser.wrappers & {"poset", "latticeposet"} and not reading.format:
        reading = reading._replace(format="sage")
    first = values[0][0] if _bracket(values[0]) == "arguments" and values[0] else values[0]
    meaning = _Meaning(reading, _bracket(first))
    if len(values) == 1 or all(map(_is_findstat, values)):
        return [meaning.poset(value, line) for value, line in found]
    if len(values) == 2 and meaning.lists_its_points(values):
        return [meaning.with_points(*values)]
    if parser.commas >= len(values) - 1 and all(map(_is_pair, values)):
        meaning = _Meaning(reading._replace(format=reading.format or "pairs"), _bracket(first))
        return [meaning.poset(values)]
    fix = "Keep one list, or put brackets round a list of pairs."
    raise InputError("unexpected second list", fix, line=found[1][1])


def _bracket(value: Any) -> str:
    return value.bracket if isinstance(value, Items) else ""


def _is_list(value: Any) -> bool:
    return isinstance(value, list) and not isinstance(value, Entries)


def _is_pair(value: Any) -> bool:
    return isinstance(value, Rule) or (_is_list(value) and len(value) == 2)


def _is_findstat(value: Any) -> bool:
    """FindStat's ([(0,1)],3): the covers, and the number of points."""
    if not _is_list(value) or len(value) != 2:
        return False
    pairs, size = value
    return (
        _is_list(pairs)
        and all(map(_is_pair, pairs))
        and isinstance(size, str)
        and bool(_NUMBER.fullmatch(size))
    )


class _Meaning:
    def __init__(self, reading: Reading, outer: str = "{") -> None:
        self.reading, self.sets = reading, ("set", "{") if outer != "{" else ("set",)
        self.doubts_braces = outer in ("[", "(")
        self.spellings: dict[tuple[str, ...], str] = {}

    def label(self, item: Any, depth: int = 0) -> str:
        if isinstance(item, str):
            return plain(item)
        if not _is_list(item):
            shown = (
                "a rule"
                if isinstance(item, Rule)
                else "an object"
                if isinstance(item, list)
                else json.dumps(item)
            )
            raise InputError(f"{shown} cannot name a point", "Use a number, a text or a list.")
        limits.NESTING.check(depth)
        separator = item.separator if isinstance(item, Items) else ","
        parts = [self.label(part, depth + 1) for part in item]
        if _bracket(item) not in self.sets:
            return f"({separator.join(parts)})"
        text = f"{{{separator.join(parts)}}}"
        first = self.spellings.setdefault(tuple(sorted(parts)), text)
        if _bracket(item) == "set":  # Python prints equal sets in whatever order they were filled
            return first
        if first != text and self.doubts_braces:
            fix = "Write a set in one order throughout, and a tuple in round brackets."
            raise InputError(f"{quote(first)} and {quote(text)} could be one point or two", fix)
        return text

    def poset(self, value: Any, line: int | None = None) -> Poset:
        with located(line=line):
            return self._from_entries(value) if isinstance(value, Entries) else self._from_list(value)

    def _from_list(self, rows: list[Any]) -> Poset:
        asked = self.reading.format
        square = bool(rows) and all(_is_list(row) and len(row) == len(rows) and is_bits(row) for row in rows)
        if asked == "matrix" or (square and asked not in ("edges", "pairs")):
            if not square:
                raise not_square()
            if len(rows) == 2 and asked != "matrix" and not rows[0][0].isalpha():
                raise matrix_or_pairs()
            return matrix_poset([Row(getattr(row, "line", 1), row) for row in rows], self.reading)
        if _is_findstat(rows):
            limits.POINTS.check(int(rows[1]))
            return self.with_points(list(map(str, range(int(rows[1])))), rows[0], whole=True)
        said = _bracket(rows) in ("(", "arguments")
        pairs = all(map(_is_pair, rows))
        if len(rows) == 2 and all(map(_is_list, rows)) and all(map(_is_pair, rows[1])):
            valid = self.lists_its_points(rows)
            if valid and not said and asked != "sage" and (pairs or self._covers_by_place(rows)):
                if asked not in ("edges", "pairs") or not pairs:
                    fix = "Put round brackets outside for points and pairs: ([1, 2], [[1, 2]])."
                    raise InputError("this could be points and then pairs, or a list of relations", fix)
            elif valid or not pairs:
                return self.with_points(*rows)
        if not pairs and self._covers_by_place(rows):
            return self._from_places(rows)
        if not rows and not self.reading.elements:
            raise InputError("the list has no pairs, and so names no points", "Give them under `elements`.")
        if len(rows) > 2 and all(_is_list(row) and len(row) > 2 and is_bits(row) for row in rows):
            raise not_square()
        diagram = Diagram(self.reading)
        for first, second, line in self._pairs(rows):
            diagram.relate(first, second, line)
        return diagram.poset()

    def lists_its_points(self, rows: list[Any]) -> bool:
        """Whether the first of two lists has every point that the pairs of the second use."""
        if (
            not all(map(_is_list, rows))
            or not all(map(_is_pair, rows[1]))
            or any(isinstance(item, Rule) for item in rows[0])
        ):
            return False
        limits.POINTS.check(len(rows[0]))
        points = set(map(self.label, rows[0]))
        return all(first in points and second in points for first, second, _ in self._pairs(rows[1]))

    def _covers_by_place(self, rows: list[Any]) -> bool:
        """Sage's [[1, 2], [], []], which lists the upper covers of 0, of 1, and so on."""
        return all(
            _is_list(row)
            and all(isinstance(n, str) and _NUMBER.fullmatch(n) and place != int(n) < len(rows) for n in row)
            for place, row in enumerate(rows)
        ) and not all(rows)

    def _from_places(self, rows: list[Any]) -> Poset:
        from_one = any(rows) and all(
            int(n) not in (0, place) for place, row in enumerate(rows, 1) for n in row
        )
        if (from_one or not any(rows)) and self.reading.format != "sage":
            fix = f"Say {choice('format', 'sage')} if they count from 0, or else write {{1: [2], 2: []}}."
            raise InputError("these could be the upper covers of 0, 1, … or of 1, 2, …", fix)
        return self._from_covers(Entries((str(place), row) for place, row in enumerate(rows)))

    def _pairs(self, pairs: Any) -> list[tuple[str, str, int | None]]:
        if not _is_list(pairs):
            raise InputError("the relations are not a list", "Write them as [[lower, upper], …].")
        limits.RELATIONS.check(len(pairs))
        if pairs and all(
            isinstance(r, Rule) and isinstance(r.left, str) and _is_list(r.right) for r in pairs
        ):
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
            named = self._fields(pair)
            for first, second in _ENDS:
                if first in named and second in named:
                    if first == "lower" and self.reading.direction == "down":
                        raise contradicted("lower")
                    return named[first], named[second]
        elif _is_list(pair) and (
            len(pair) == 2 or (len(pair) == 3 and _is_attributes(pair[2]) and _bracket(pair) == "(")
        ):
            return pair[0], pair[1]
        raise InputError(f"relation {number} is not a pair", "Write each as [lower, upper].")

    def with_points(self, points: Any, pairs: Any, whole: bool = False) -> Poset:
        if not _is_list(points):
            raise InputError("the points are not a list", "Write them as [1, 2, 3].")
        limits.POINTS.check(len(points))
        diagram = Diagram(self.reading)
        for point in points:
            fields = self._fields(point) if isinstance(point, Entries) else {}
            diagram.declare(name := self.label(fields.get("id", point)))
            if isinstance(shown := fields.get("label", fields.get("name")), str):
                diagram.caption(name, shown)
        for first, second, line in self._pairs(pairs):
            diagram.relate_declared(first, second, line)
        return diagram.poset(whole)

    def _fields(self, entries: Entries, fold: bool = True) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in entries:
            if (name := self.label(key).lower() if fold else self.label(key)) in found:
                raise InputError(f"the key {quote(name)} is repeated", "Keep one.")
            found[name] = value
        return found

    def _from_entries(self, entries: Entries) -> Poset:
        limits.POINTS.check(len(entries))
        if not any(
            isinstance(key, str) and key.strip().lower() in (*_POINT_KEYS, *_RELATION_KEYS)
            for key, _ in entries
        ):
            return self._from_covers(entries)
        fields = self._fields(entries)
        points, relations = ([key for key in keys if key in fields] for keys in (_POINT_KEYS, _RELATION_KEYS))
        if fields.get("directed") in (False, "False", "false", "0"):
            need_direction(self.reading)
        if unknown := [key for key in fields if key not in (*points[:1], *relations[:1], *_OTHER_KEYS)]:
            fix = suggest(unknown[0], ("elements", "relations"))
            raise InputError(f"unknown key {quote(unknown[0])} in a JSON poset", fix)
        pairs = fields[relations[0]] if relations else []
        if relations == ["adjacency"] and points:
            pairs = self._adjacency_pairs(fields[points[0]], pairs)
        elif isinstance(pairs, Entries) and not any(
            first in self._fields(pairs, False) for first, _ in _ENDS
        ):
            if not points:
                return self._from_covers(pairs)
            pairs = [[key, cover] for key, covers in self._covers(pairs).items() for cover in covers]
        if points:
            return self.with_points(fields[points[0]], pairs)
        # Only under `adjacency` could the lists as well be the rows of a matrix.
        reading = self.reading if relations == ["adjacency"] else self.reading._replace(format="pairs")
        return _Meaning(reading)._from_list(pairs if _is_list(pairs) else [pairs])

    def _adjacency_pairs(self, points: Any, lists: Any) -> list[Any]:
        """NetworkX's adjacency_data: for each node, a list of the nodes that it points to."""

        def name(node: Any) -> Any:
            return self._fields(node).get("id") if isinstance(node, Entries) else None

        if not (
            _is_list(points) and _is_list(lists) and len(points) == len(lists) and all(map(_is_list, lists))
        ):
            raise InputError("`adjacency` does not have a list for each node", "Export it again.")
        return [
            [name(point), name(other)]
            for point, others in zip(points, lists, strict=True)
            for other in others
        ]

    def _covers(self, entries: Entries) -> dict[str, list[str]]:
        covers = {}
        limits.RELATIONS.check(sum(len(value) for _, value in entries if isinstance(value, list)))
        for key, value in self._fields(entries, fold=False).items():
            if key.startswith("(") and _bracket(value) == "(" and value and not any(map(_is_list, value)):
                fix = "Put square brackets round the upper covers."
                raise InputError(f"{quote(self.label(value))} could be one point or several", fix)
            if not isinstance(value, list) or (
                isinstance(value, Entries) and not all(_is_attributes(v) for _, v in value)
            ):
                raise _no_poset(key)
            covers[key] = (
                list(self._fields(value, False))
                if isinstance(value, Entries)
                else list(map(self.label, value))
            )
        return covers

    def _from_covers(self, entries: Entries) -> Poset:
        """A dictionary of upper covers. As in Sage, a maximal point needs no key of its own."""
        covers, diagram = self._covers(entries), Diagram(self.reading)
        if not covers:
            raise InputError("the dictionary is empty, and so names no points", "The empty poset is C0.")
        for key in covers:
            diagram.declare(key)
        others = {
            type(label)
            for row in covers.values()
            for name in row
            if (label := read_label(name)) not in diagram.numbers
        }
        words = [key for key in covers if isinstance(read_label(key), str)]
        if others and words:  # then the keys may be the names of fields or columns
            near = [
                key
                for key in words[:20]
                if len(key) > 3 and get_close_matches(key.lower()[:30], FIELD_NAMES, cutoff=0.8)
            ]
            named = [key for key in words if key.lower() in COLUMN_NAMES]
            if near or len(named) == len(covers) == 2 or (len(words) == len(covers) and others != {str}):
                raise _no_poset((near or words)[0])
        for key, row in covers.items():
            if len(set(row)) < len(row):
                raise InputError(f"a point is listed twice for {quote(key)}", "List each upper cover once.")
            for cover in row:
                diagram.relate(key, cover)
        return diagram.poset()


def _is_attributes(value: Any) -> bool:
    """Of an edge, as NetworkX prints them."""
    return isinstance(value, Entries) or (_bracket(value) == "{" and not value)


def _no_poset(key: str) -> InputError:
    return InputError(
        f"the key {quote(key)} is neither a field of a poset nor a point with its upper covers",
        'Write {"elements": […], "relations": [[lower, upper], …]}, or give every point a key and a list.',
    )
