"""Posets from the files that other programs write. An arrow or a pair points upward unless the user says no.

`sniffing` names the one dialect that a file is in, or says what is ambiguous. The strict reader of that
dialect, in `tables`, `nested_lists` or `graphs`, then takes all of it or refuses, and never tries another.
"""

import re
from dataclasses import replace

from homcheck.files import TextFile
from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote
from homcheck.notation.spelling import plain_spaces
from homcheck.posetfiles.reading import DIRECTIONS, Reading, one_of

__all__ = ["DIRECTIONS", "FORMATS", "Reading", "as_target", "one_of", "read_posets", "read_with_census"]

FORMATS = (
    *("csv", "tsv", "edges", "matrix", "adjlist", "pairs", "sage", "macaulay2", "gap", "json"),
    *("igraph", "dot", "graphml", "gml", "mermaid", "digraph6"),
)
_END_OF_FILE = "\x1a"  # as DOS wrote it
_TOPS, _BOTTOMS = ("top", "⊤"), ("bottom", "bot", "⊥")
_PROSE = re.compile(r"(?:[a-z]{3,}+|[A-Z][a-z]*+(?: [A-Za-z']++)*+)[.:!]?")


def read_posets(file: TextFile, reading: Reading) -> list[Poset]:
    return read_with_census(file, reading)[0]


def read_with_census(file: TextFile, reading: Reading) -> tuple[list[Poset], str]:
    """The posets, and a line on what was read and in which dialect, to compare with what was meant."""
    from homcheck.posetfiles.sniffing.formats import sniff  # most commands read no file

    asked = one_of("format", reading.format, FORMATS)
    reading = reading._replace(format=asked, direction=one_of("direction", reading.direction, DIRECTIONS))
    text = plain_spaces(file.text).replace("\r\n", "\n").replace("\r", "\n").rstrip(_END_OF_FILE)
    with located(file.name, 1):
        try:
            dialect = sniff(file.name, text, reading)
            posets = dialect.posets(reading)
        except InputError as error:
            if error.line and _is_remark(text, error.line):
                error.fix += " If the line is a title or a remark, put # before it."
            raise
    census = f"{file.name}: read {_amount(posets)} as {dialect.name}"
    return posets if reading.direction else list(map(_with_sign_from_names, posets)), census


def _is_remark(text: str, line: int) -> bool:
    """Only then may a hint hide a line: it has no digit or sign, and no word that the other lines use."""
    lines = text.split("\n", line)
    prose = _PROSE.fullmatch(lines.pop(line - 1).strip(",; \t")) if line <= len(lines) else None
    words = "|".join(re.findall("[A-Za-z]+", prose[0])) if prose and len(prose[0]) > 2 else ""
    return bool(words) and not re.search(rf"\b(?:{words})\b", "\n".join(lines))


def _amount(posets: list[Poset]) -> str:
    least, most = min(poset.size for poset in posets), max(poset.size for poset in posets)
    if len(posets) == 1:
        return f"{most:,} points and {len(posets[0].covers):,} covers"
    sizes = f"{least:,} to {most:,}" if least < most else f"{most:,}"
    return f"{len(posets):,} posets of {sizes} points"


def as_target(posets: list[Poset]) -> Poset:
    """The one poset of a file that is given as a target."""
    if len(posets) > 1:
        raise InputError("the file of the target holds several posets", "Give one.")
    limits.TARGET.check(posets[0].size)
    return posets[0]


def _with_sign_from_names(poset: Poset) -> Poset:
    """A point `top` with points above it and none below suggests that the edges point downward."""
    for point, name in [*enumerate(poset.labels), *enumerate(poset.captions)]:
        if isinstance(name, str) and name.lower() in _TOPS + _BOTTOMS and not poset.drawn_downward:
            below, above = poset.lower_covers[point], poset.upper_covers[point]
            if name.lower() in _TOPS and above and not below:
                return replace(poset, drawn_downward=f"its point {quote(name)} comes out minimal")
            if name.lower() in _BOTTOMS and below and not above:
                return replace(poset, drawn_downward=f"its point {quote(name)} comes out maximal")
    return poset
