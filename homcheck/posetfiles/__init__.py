"""Posets from the files that other programs write. An arrow or a pair points upward unless the user says no.

A file is read only if the grammar of one format takes all of it.
"""

import importlib
import re
from dataclasses import replace

from homcheck.files import TextFile
from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote
from homcheck.notation.spelling import plain_spaces
from homcheck.posetfiles.reading import DIRECTIONS, Reading, one_of

__all__ = ["DIRECTIONS", "FORMATS", "Reading", "as_target", "census", "one_of", "read_posets"]

# Each reader is a function of the text and the Reading. Most commands need none, so they load on demand.
FORMATS = {
    "csv": "tables.reader.read_table",
    "tsv": "tables.reader.read_table",
    "edges": "tables.reader.read_table",
    "matrix": "tables.reader.read_table",
    "adjlist": "tables.adjacency_lists.read_adjacency",
    "pairs": "nested_lists.reader.read_printed",
    "sage": "nested_lists.reader.read_printed",
    "macaulay2": "nested_lists.reader.read_printed",
    "json": "nested_lists.reader.read_json",
    "igraph": "graphs.igraph.read_igraph",
    "dot": "graphs.dot.read_dot",
    "graphml": "graphs.graphml.read_graphml",
    "gml": "graphs.gml.read_gml",
    "mermaid": "graphs.mermaid.read_mermaid",
    "digraph6": "graphs.digraph6.read_digraph6",
}
# These say what the rows mean, and leave open whether they stand in a table or in brackets.
_MEANINGS = ("edges", "matrix", "pairs", "sage", "macaulay2")
_END_OF_FILE = "\x1a"  # as DOS wrote it
_TOPS, _BOTTOMS = ("top", "⊤"), ("bottom", "bot", "⊥")
# One pair of brackets round relations with order signs adds nothing.
_WRAPPED = r"(\s*+)(?:\w++ *+= *+)?[\[{]([^][{}<>\"']*+(?<![-=])[<>](?![-|])[^][{}]*+)[\]}][\s;]*+"


def census(name: str, posets: list[Poset]) -> str:
    """What was read, for the user to compare with what was meant."""
    least, most = min(poset.size for poset in posets), max(poset.size for poset in posets)
    if len(posets) == 1:
        return f"{name}: read {most:,} points and {len(posets[0].covers):,} covers"
    sizes = f"{least:,} to {most:,}" if least < most else f"{most:,}"
    return f"{name}: read {len(posets):,} posets of {sizes} points"


def read_posets(file: TextFile, reading: Reading) -> list[Poset]:
    from homcheck.posetfiles.detection import detect
    from homcheck.posetfiles.session_prompts import without_prompts

    asked = one_of("format", reading.format, tuple(FORMATS))
    reading = reading._replace(format=asked, direction=one_of("direction", reading.direction, DIRECTIONS))
    text = plain_spaces(file.text).replace("\r\n", "\n").replace("\r", "\n").rstrip(_END_OF_FILE)
    with located(file.name, 1):
        if not text.strip():
            raise InputError("the file is empty", "Check how it was written; the empty poset is C0.")
        text = without_prompts(text)
        if wrapped := re.fullmatch(_WRAPPED, text):
            text = wrapped[1] + wrapped[2]
        if asked in _MEANINGS:
            found = detect(file.name, text)
            asked = found if found in ("json", "pairs") else "csv"
        module, function = FORMATS[asked or detect(file.name, text)].rsplit(".", 1)
        read = getattr(importlib.import_module(f"{__name__}.{module}"), function)
        posets: list[Poset] = read(text, reading)
    return posets if reading.direction else list(map(_with_sign_from_names, posets))


def as_target(posets: list[Poset]) -> Poset:
    """The one poset of a file that is given as a target."""
    if len(posets) > 1:
        raise InputError("the file of the target holds several posets", "Give one.")
    limits.TARGET.check(posets[0].size)
    return posets[0]


def _with_sign_from_names(poset: Poset) -> Poset:
    """A point `top` with points above it and none below suggests that the edges point downward."""
    if poset.drawn_downward:
        return poset
    for point, name in [*enumerate(poset.labels), *enumerate(poset.captions)]:
        if isinstance(name, str) and name.lower() in _TOPS + _BOTTOMS:
            below, above = poset.lower_covers[point], poset.upper_covers[point]
            if name.lower() in _TOPS and above and not below:
                return replace(poset, drawn_downward=f"its point {quote(name)} comes out minimal")
            if name.lower() in _BOTTOMS and below and not above:
                return replace(poset, drawn_downward=f"its point {quote(name)} comes out maximal")
    return poset
