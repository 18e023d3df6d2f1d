"""What the parsers make of a text: words, lists, dictionaries and rules. JSON's lists are plain ones."""

from typing import Any, NamedTuple

POINT_KEYS = ("elements", "nodes", "points", "vertices")
RELATION_KEYS = ("relations", "covers", "cover_relations", "edges", "links", "adjacency", "upper_covers")
FIELD_NAMES = (*POINT_KEYS, *RELATION_KEYS, "poset", "size", "title", "name", "order", "pairs")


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
    """Two labels, a rule, or an edge with its attributes."""
    with_attributes = bracket_of(value) == "(" and len(value) == 3 and is_attributes(value[2])
    return isinstance(value, Rule) or (is_list(value) and len(value) == 2) or with_attributes


def is_attributes(value: Any) -> bool:
    """Of an edge, as NetworkX prints them, or Sage's None for no label."""
    return isinstance(value, Entries) or (bracket_of(value) == "{" and not value) or value == "None"
