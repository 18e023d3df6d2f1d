"""What the parsers make of a text: words, lists, dictionaries and rules. JSON's lists are plain ones."""

from typing import Any, NamedTuple

from homcheck.posetfiles.diagram import NATURAL


class Items(list[Any]):
    """A printed list. `bracket` is its opening one, or "set" or "arguments" if a constructor made it."""

    __slots__ = ("bracket", "line", "separator")

    def __init__(self, items: list[Any], bracket: str, line: int, separator: str = ",") -> None:
        super().__init__(items)
        self.bracket, self.line, self.separator = bracket, line, separator


class Entries(list[tuple[Any, Any]]):
    """A dictionary, with any repeated keys."""


class Rule(NamedTuple):
    kind: str
    """Its sign: "arrow", "link" for an undirected edge, "colon" or "equals"."""
    left: Any
    right: Any
    line: int


def bracket_of(value: Any) -> str:
    return value.bracket if isinstance(value, Items) else ""


def is_list(value: Any) -> bool:
    return isinstance(value, list) and not isinstance(value, Entries)


def is_pair(value: Any) -> bool:
    return isinstance(value, Rule) or (is_list(value) and len(value) == 2)


def is_natural(value: Any) -> bool:
    return isinstance(value, str) and NATURAL.fullmatch(value) is not None


def is_findstat(value: Any) -> bool:
    """FindStat's ([(0,1)],3): the covers, and the number of points."""
    if not is_list(value) or len(value) != 2:
        return False
    pairs, size = value
    return is_list(pairs) and all(map(is_pair, pairs)) and is_natural(size)


def is_attributes(value: Any) -> bool:
    """Of an edge, as NetworkX prints them."""
    return isinstance(value, Entries) or (bracket_of(value) == "{" and not value)
