"""From JSON or a printout to the values that hold a poset."""

import json
import re
from typing import Any

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located
from homcheck.notation.spelling import plain
from homcheck.posetfiles.early_limits import screen_lists
from homcheck.posetfiles.nested_lists.dictionaries import dictionary_poset
from homcheck.posetfiles.nested_lists.lists import ListReader
from homcheck.posetfiles.nested_lists.parser import Parser
from homcheck.posetfiles.nested_lists.values import Entries, bracket_of, is_findstat, is_pair
from homcheck.posetfiles.reading import Reading, need_direction

_REMARK = re.compile(r"(?m)^[ \t]*+(?:#.*|-{4,}[ \t]*$|-- .*)")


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
    return [_poset(document if isinstance(document, list) else [document], ListReader(reading))]


def read_printed(text: str, reading: Reading) -> list[Poset]:
    screen_lists(text)
    text = _REMARK.sub("", text)
    parser = Parser(text if text.isascii() else "\n".join(map(plain, text.split("\n"))))
    if not (found := parser.values()):
        raise InputError("the file has no list", "Write one such as [[1, 2], [1, 3]].")
    if "matrix" in parser.wrappers and reading.format not in ("edges", "pairs"):
        reading = reading._replace(format="matrix")
    elif parser.wrappers & {"poset", "latticeposet"} and not reading.format:
        reading = reading._replace(format="sage")
    posets = _posets(found, parser.commas, reading)
    if "graph" in parser.wrappers and not parser.has_rules and any(poset.covers for poset in posets):
        need_direction(reading, "Graph(…) without arrows is undirected")
    return posets


def _posets(found: list[tuple[Any, int]], commas: int, reading: Reading) -> list[Poset]:
    """`found` has the values of the text with their lines, and `commas` of them end in a comma."""
    values = [value for value, _ in found]
    outer = bracket_of(values[0][0] if bracket_of(values[0]) == "arguments" and values[0] else values[0])
    lists = ListReader(reading, outer)
    if len(values) == 1 or all(map(is_findstat, values)):
        return [_poset(value, lists, line) for value, line in found]
    if len(values) == 2 and lists.lists_its_points(values):
        return [lists.with_points(*values)]
    if commas >= len(values) - 1 and all(map(is_pair, values)):  # the outer brackets are left out
        return [ListReader(reading._replace(format=reading.format or "pairs"), outer).poset(values)]
    fix = "Keep one list, or put brackets round a list of pairs."
    raise InputError("unexpected second list", fix, line=found[1][1])


def _poset(value: list[Any], lists: ListReader, line: int | None = None) -> Poset:
    with located(line=line):
        return dictionary_poset(value, lists) if isinstance(value, Entries) else lists.poset(value)
