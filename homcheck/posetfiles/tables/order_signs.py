"""Relations with order signs or arrows, in a poset file or a case file. The grammar is the notation's."""

import re

from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.notation.posets.relations import SIGN, Relations, read_relations
from homcheck.notation.spelling import read_label
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.reading import contradicted
from homcheck.posetfiles.tables.cells import Quoted, Row, outside_labels

_ARROW = re.compile("-|[→⟶←⟵]")


def read_edges(text: str, direction: str | None) -> Relations:
    """The pairs as edges that point in the direction. An order sign keeps its meaning, and must agree."""
    points, pairs = read_relations(text)
    signs = SIGN.findall(outside_labels(text)) if direction == "down" else []
    if all(map(_ARROW.search, signs)):
        return Relations(points, pairs)
    if all(sign[0] in ">≥⩾⋗≻⪰" for sign in signs):  # the upper point comes first, as the direction says
        return Relations(points, [(upper, lower) for lower, upper in pairs])
    raise contradicted(text)


def check_phrases(rows: list[Row], diagram: Diagram) -> None:
    """In `then a < b`, `2. a < b` or `a ~> b`, what stands beside a point is no part of its name."""
    for row in rows:
        for cell in row.cells if row.signed else ():
            if cell.isalnum() or _is_vouched(cell, row, diagram):
                continue
            if _is_phrase(outside_labels(cell), row, diagram):
                fix = "Keep nothing but relations on the line, or put double quotes round the label."
                raise InputError(f"{quote(cell)} is one label or several", fix, line=row.line)


def _is_phrase(text: str, row: Row, diagram: Diagram) -> bool:
    if re.search(r"[.:] |\w[~|:!]$", text):
        return True
    if len(words := text.split()) < 2:
        return False
    for end in words[0], words[-1]:
        if end == "not" or read_label(end) in diagram.numbers or not re.search(r"[^\W_]", end):
            return True
    # In `1 -> 2 3` these are two points, but in `1 2 < 2 1` they are one permutation.
    like_points = all(map(str.isdecimal, words)) or all(len(word) == 1 and word.isalpha() for word in words)
    return like_points and any(" " not in cell for cell in row.cells)


def check_groups(rows: list[Row], diagram: Diagram) -> None:
    """In `a -> {b, c}`, the braces hold several points, unless sets are related to one another elsewhere."""
    first = None
    for row in rows:
        groups = [cell for cell in row.cells if cell[0] in "[{" and cell[-1] in "]}"]
        if len(groups) > 1:
            return
        if groups and len(row.cells) > 1 and not first and not _is_vouched(groups[0], row, diagram):
            inside = groups[0][1:-1].strip()
            if " " in inside or "," in inside or read_label(inside) in diagram.numbers:
                first = groups[0], row.line
    if first:
        fix = "Write one relation for each point, or put double quotes round the label."
        raise InputError(f"{quote(first[0])} could be one point or several", fix, line=first[1])


def _is_vouched(cell: str, row: Row, diagram: Diagram) -> bool:
    quoted = isinstance(cell, Quoted) or f'"{cell}"' in row.signed or f"'{cell}'" in row.signed
    return quoted or read_label(cell) in diagram.reading.elements
