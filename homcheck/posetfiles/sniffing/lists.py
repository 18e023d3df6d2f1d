"""What a list in brackets holds: pairs, points and then pairs, upper covers by place, or a matrix."""

import json
import re
from functools import partial
from typing import Any

from homcheck.model import InputError, limits
from homcheck.model.errors import located
from homcheck.notation.spelling import plain
from homcheck.posetfiles.diagram import NATURAL
from homcheck.posetfiles.nested_lists.lists import ListReader
from homcheck.posetfiles.nested_lists.parser import Parser
from homcheck.posetfiles.nested_lists.values import Entries, Rule, bracket_of, is_list, is_pair
from homcheck.posetfiles.reading import Reading, ambiguous
from homcheck.posetfiles.sniffing import Dialect, dictionaries
from homcheck.posetfiles.sniffing.matrices import is_bits, not_square

_REMARK = re.compile(r"(?m)^[ \t]*+(?:#.*|-{4,}[ \t]*$|-- .*)")
_FIRST = {"sage": 0, "gap": 1}  # the number that each program gives to the first point
_WITH_POINTS = "a list of points and one of pairs"


def sniff_json(text: str, reading: Reading) -> Dialect:
    try:
        # Numbers stay as typed, so that 1.10 is not 1.1.
        document = json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=Entries)
    except RecursionError:
        limits.NESTING.check(limits.NESTING.most + 1)
        raise
    except json.JSONDecodeError as error:
        fix = "Check the brackets, commas and quotes; JSON has no title or comments."
        raise InputError(f"this is not valid JSON: {error.msg}", fix, line=error.lineno) from None
    rows = document if isinstance(document, list) else [document]
    dialect = _one(rows, ListReader(reading), reading.format)
    return dialect._replace(name=f"JSON with {dialect.name}")


def sniff(text: str, reading: Reading) -> Dialect:
    text = _REMARK.sub("", text)
    parser = Parser(text if text.isascii() else "\n".join(map(plain, text.split("\n"))))
    found = parser.values()
    values, (first, line), said = [value for value, _ in found], found[0], reading.format
    lists = ListReader(reading, bracket_of(first[0] if bracket_of(first) == "arguments" and first else first))
    if parser.wrappers & {"poset", "latticeposet"}:
        said = said or "sage"
    elif "[ [ " in text and not re.search(r"\[ ?\]", text):  # GAP's spacing, in which no list is [] or [ ]
        said = said or "gap"
    if "matrix" in parser.wrappers and said not in ("edges", "pairs"):
        said = "matrix"
    if len(values) == 1 and not _is_findstat(first):
        with located(line=line):
            dialect = _one(first, lists, said)
    elif all(map(_is_findstat, values)):
        dialect = Dialect("FindStat's covers and size", partial(lists.read_findstat, found))
    elif len(values) == 2 and _lists_its_points(values, lists):
        dialect = Dialect(_WITH_POINTS, partial(lists.with_points, *values))
    elif parser.commas >= len(values) - 1 and all(map(is_pair, values)):  # the outer brackets are left out
        dialect = _one(values, lists, reading.format or "pairs")
    else:
        fix = "Join the pairs in one list, or give each poset a file."
        raise InputError("unexpected second list", fix, line=found[1][1])
    return dialect._replace(line=line, undirected="graph" in parser.wrappers and not parser.has_rules)


def _one(rows: Any, lists: ListReader, said: str | None) -> Dialect:
    """`said` is the format that the user has named, or that a constructor or the spacing shows."""
    if isinstance(rows, Entries) and isinstance(rows := dictionaries.sniff(rows, lists), Dialect):
        return rows
    if bracket_of(rows) == "arguments" and len(rows) == 3 and _is_matrix(rows[2], len(rows[0])):
        return Dialect("Macaulay2's points, pairs and matrix", partial(lists.read_macaulay2, *rows))
    if _is_matrix(rows, len(rows)) and said not in ("edges", "pairs"):
        if len(rows) == 2 and said != "matrix" and not rows[0][0].isalpha():  # True names no point
            raise ambiguous("this", None, "format", matrix="a small matrix", edges="pairs")
        return Dialect("a matrix in brackets", partial(lists.read_matrix, rows, []))
    if said == "matrix" or (len(rows) > 2 and all(is_list(r) and len(r) > 2 and is_bits(r) for r in rows)):
        raise not_square()
    if _is_findstat(rows):
        return Dialect("FindStat's covers and size", partial(lists.read_findstat, [(rows, 1)]))
    programs = [program for program, first in _FIRST.items() if _are_covers_by_place(rows, first)]
    if not (said == "gap" and said in programs) and _is_points_and_pairs(rows, lists, said):
        return Dialect(_WITH_POINTS, partial(lists.with_points, *rows))
    if not programs:
        return Dialect("a list of pairs", partial(lists.read_pairs, rows))
    if said not in programs and (programs != ["sage"] or all(rows)):
        meanings = {program: f"numbered from {_FIRST[program]}" for program in programs}
        raise ambiguous("these lists of upper covers", None, "format", **meanings)
    first = _FIRST[said if said in programs else "sage"]
    limits.RELATIONS.check(sum(map(len, rows)))
    covers = {str(place): row for place, row in enumerate(rows, first)}
    return Dialect(f"lists of upper covers, numbered from {first}", partial(lists.with_covers, covers))


def _is_matrix(rows: Any, size: int) -> bool:
    return 0 < size == len(rows) and all(is_list(row) and len(row) == size and is_bits(row) for row in rows)


def _is_natural(value: Any) -> bool:
    return isinstance(value, str) and NATURAL.fullmatch(value) is not None


def _is_findstat(value: Any) -> bool:
    """FindStat's ([(0,1)],3): the covers, and the number of points."""
    begins_with_list = is_list(value) and len(value) == 2 and is_list(value[0])
    return begins_with_list and all(map(is_pair, value[0])) and _is_natural(value[1])


def _are_covers_by_place(rows: list[Any], first: int) -> bool:
    """As in [[1, 2], [], []]. Some point has no upper cover, unless each point is listed above itself."""
    if all(map(is_pair, rows)) or not all(is_list(row) and all(map(_is_natural, row)) for row in rows):
        return False
    reflexive = {str(place) in row for place, row in enumerate(rows, first)}
    in_range = all(first <= int(cover) < first + len(rows) for row in rows for cover in row)
    return in_range and reflexive == {all(rows)}


def _is_points_and_pairs(rows: list[Any], lists: ListReader, said: str | None) -> bool:
    """Two lists could also be two pairs whose labels are lists, or the upper covers of two points."""
    if len(rows) != 2 or not all(map(is_list, rows)) or not all(map(is_pair, rows[1])):
        return False
    two_pairs = all(map(is_pair, rows))
    if not _lists_its_points(rows, lists):
        return not two_pairs  # then the reading will name the missing point
    marked = bracket_of(rows) in ("(", "arguments") or said == "sage"
    if marked or not (two_pairs or _are_covers_by_place(rows, 0)):
        return True
    if two_pairs and said in ("edges", "pairs"):
        return False
    fix = "Put round brackets outside for points and pairs: ([1, 2], [[1, 2]])."
    raise InputError("this could be points and then pairs, or a list of relations", fix)


def _lists_its_points(rows: list[Any], lists: ListReader) -> bool:
    """Whether the first of two lists has every point that the pairs of the second use."""
    if not all(map(is_list, rows)) or not all(map(is_pair, rows[1])) or Rule in map(type, rows[0]):
        return False
    limits.POINTS.check(len(rows[0]))
    points = set(map(lists.label, rows[0]))
    return all(first in points and second in points for first, second, _ in lists.ends(rows[1]))
