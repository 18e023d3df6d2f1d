"""Which poset a dictionary describes. Its keys are fields such as `elements`, or points with their covers."""

from difflib import get_close_matches
from functools import partial
from typing import Any

from homcheck.model import InputError, limits
from homcheck.model.errors import quote, suggest
from homcheck.notation.spelling import read_label
from homcheck.posetfiles.nested_lists import values
from homcheck.posetfiles.nested_lists.lists import END_KEYS, ListReader
from homcheck.posetfiles.nested_lists.values import POINT_KEYS, RELATION_KEYS, Entries, bracket_of, is_list
from homcheck.posetfiles.reading import need_direction
from homcheck.posetfiles.sniffing import Dialect
from homcheck.posetfiles.sniffing.headers import COLUMN_NAMES

_OTHER_KEYS = ("name", "version", "directed", "multigraph", "graph")


def sniff(entries: Entries, lists: ListReader) -> Dialect | list[Any]:
    """Or else the list under `adjacency`, if it stands alone: that could as well be a matrix."""
    limits.POINTS.check(len(entries))
    if not any(str(key).strip().lower() in POINT_KEYS + RELATION_KEYS for key, _ in entries):
        return _from_covers(entries, lists)
    fields = lists.fields(entries)
    points = next((key for key in POINT_KEYS if key in fields), None)
    relations = next((key for key in RELATION_KEYS if key in fields), None)
    if fields.get("directed") in (False, "False", "false", "0"):
        need_direction(lists.reading)
    if unknown := [key for key in fields if key not in (points, relations, *_OTHER_KEYS)]:
        fix = suggest(unknown[0], ("elements", "relations"))
        raise InputError(f"unknown key {quote(unknown[0])} in a JSON poset", fix)
    pairs = fields[relations] if relations else []
    if relations == "adjacency" and points:
        pairs = _adjacency_pairs(fields[points], pairs, lists)
    elif isinstance(pairs, Entries) and lists.fields(pairs, fold=False).keys().isdisjoint(dict(END_KEYS)):
        if not points:
            return _from_covers(pairs, lists)
        pairs = [[key, cover] for key, covers in _covers(pairs, lists).items() for cover in covers]
    if points:
        return Dialect("a dictionary of points and pairs", partial(lists.with_points, fields[points], pairs))
    pairs = pairs if is_list(pairs) else [pairs]
    return pairs if relations == "adjacency" else Dialect("a list of pairs", partial(lists.read_pairs, pairs))


def _adjacency_pairs(points: Any, rows: Any, lists: ListReader) -> list[Any]:
    """NetworkX's adjacency_data: for each node, a list of the nodes that it points to."""

    def name(node: Any) -> Any:
        return lists.fields(node).get("id") if isinstance(node, Entries) else None

    if not (is_list(points) and is_list(rows) and len(points) == len(rows) and all(map(is_list, rows))):
        raise InputError("`adjacency` does not have a list for each node", "Export it again.")
    return [[name(point), name(other)] for point, row in zip(points, rows, strict=True) for other in row]


def _covers(entries: Entries, lists: ListReader) -> dict[str, list[str]]:
    """The upper covers of each key, which are a list, or as in NetworkX the keys of another dictionary."""
    covers = {}
    limits.RELATIONS.check(sum(len(value) for _, value in entries if isinstance(value, list)))
    for key, value in lists.fields(entries, fold=False).items():
        if key[:1] == bracket_of(value) == "(" and len(value) > 1 and not any(map(is_list, value)):
            fix = "Put square brackets round the upper covers."
            raise InputError(f"{quote(lists.label(value))} could be one point or several", fix)
        if is_list(value):
            covers[key] = list(map(lists.label, value))
        elif isinstance(value, Entries) and all(values.is_attributes(inner) for _, inner in value):
            covers[key] = list(lists.fields(value, fold=False))
        else:
            raise _no_poset(key)
    return covers


def _from_covers(entries: Entries, lists: ListReader) -> Dialect:
    if not (covers := _covers(entries, lists)):
        raise InputError("the dictionary is empty, and so names no points", "The empty poset is C0.")
    _check_keys_are_points(covers)
    return Dialect("a dictionary of upper covers", partial(lists.with_covers, covers))


def _check_keys_are_points(covers: dict[str, list[str]]) -> None:
    """Where the lists hold other labels than the keys, words may be the names of fields or columns."""
    keys = set(map(read_label, covers))
    others = {read_label(name) for name in set().union(*covers.values())} - keys
    words = [key for key in covers if isinstance(read_label(key), str)]
    if not others or not words:
        return
    for key in words[:20]:  # the comparison is slow, and an object has few fields
        if len(key) > 3 and get_close_matches(key.lower()[:30], values.FIELD_NAMES, cutoff=0.8):
            raise _no_poset(key)
    two_columns = len(covers) == 2 and all(key.lower() in COLUMN_NAMES for key in covers)
    unlike_keys = len(words) == len(covers) and not all(isinstance(label, str) for label in others)
    if two_columns or unlike_keys:
        raise _no_poset(words[0])


def _no_poset(key: str) -> InputError:
    return InputError(
        f"the key {quote(key)} is neither a field of a poset nor a point with its upper covers",
        'Write {"elements": […], "relations": [[lower, upper], …]}, or give every point a key and a list.',
    )
