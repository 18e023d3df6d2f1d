"""Relations with order signs or arrows, in a poset file or a case file. The grammar is the notation's."""

import re

from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.notation.relations import SIGN, Relations, read_relations
from homcheck.notation.spelling import read_label
from homcheck.posetfiles.cells import Row, outside_labels
from homcheck.posetfiles.diagram import Diagram, contradicted

_ARROW = re.compile("-|[→⟶←⟵]")


def read_edges(text: str, direction: str | None) -> Relations:
    """The pairs as edges that point in the direction. An order sign keeps its meaning, and must agree."""
    points, pairs = read_relations(text)
    signs = SIGN.findall(outside_labels(text)) if direction == "down" else []
    if all(map(_ARROW.search, signs)):
        return Relations(points, pairs)
    if all(sign[0] in ">≥⩾⋗≻⪰" for sign in signs):
        return Relations(points, [(upper, lower) for lower, upper in pairs])
    raise contradicted(text)


def check_phrases(rows: list[Row], diagram: Diagram) -> None:
    """In `then a < b` or `2. a < b`, the words beside a point are no part of its name."""
    for row in rows:
        for cell in row.cells if row.signed else ():
            words = outside_labels(cell).split() if " " in cell else []
            if len(words) < 2 or read_label(cell) in diagram.reading.elements:
                continue
            known = any(read_label(word) in diagram.numbers for word in (words[0], words[-1]))
            marked = re.search(r"[:.]$|^[-*•]$", words[0]) or words[-2].endswith(":")
            if (known or marked) and f'"{cell}"' not in row.signed:
                fix = "Keep nothing but relations on the line, or put double quotes round the label."
                raise InputError(f"{quote(cell)} is one label or several", fix, line=row.line)
