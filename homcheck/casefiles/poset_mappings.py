"""The posets of a case file that are not expressions: written out, or in a file of their own."""

import os
import re

from homcheck.casefiles.errors import Errors
from homcheck.casefiles.fields import fields_of, list_of, text_of
from homcheck.casefiles.nodes import Node
from homcheck.files import read_text
from homcheck.model import InputError, Label, Poset, limits
from homcheck.model.errors import located, quote, suggest, warn
from homcheck.model.labels import label_text
from homcheck.notation.posets.relations import SIGN
from homcheck.notation.spelling import read_label
from homcheck.posetfiles import DIRECTIONS, Reading, one_of, read_with_census
from homcheck.posetfiles.diagram import generated
from homcheck.posetfiles.tables.cells import outside_labels
from homcheck.posetfiles.tables.order_signs import read_edges

EXPLICIT_KEYS = ("elements", "relations", "direction")
FILE_KEYS = ("file", "format", "header", "elements", "direction")
_LEFTOVER = re.compile(f"{SIGN.pattern}|,")
_MOST_ERRORS = 50  # in the relations of one poset
_YES, _NO = ("yes", "true", "on"), ("no", "false", "off")


def read_mapping(node: Node, file: str, notes: dict[str, str], direction: Node | None = None) -> list[Poset]:
    """The one explicit poset, or the posets of a file. `direction` is one that stands beside the poset."""
    errors = Errors()
    from_file = any(key.text.strip().lower() == "file" for key, _ in node.pairs())
    fields = fields_of(node, "a poset", FILE_KEYS if from_file else (*EXPLICIT_KEYS, "file"), errors, file)
    errors.raise_any()
    with located(file, node.line):
        said = _direction([one for one in (direction, fields.get("direction")) if one])
        return _from_file(fields, file, notes, said) if "file" in fields else [_explicit(fields, file, said)]


def _direction(nodes: list[Node]) -> str | None:
    said = set()
    for node in nodes:
        with located(line=node.line):
            said.add(one_of("direction", text_of(node, "`direction`"), DIRECTIONS))
    if len(said) > 1:
        raise InputError("the direction is given as both up and down", "Keep one.", line=nodes[0].line)
    return said.pop() if said else None


def _label(node: Node, alone: bool = False) -> Label:
    """YAML joins what lacks a comma into one text. `alone` says that this is all of a list of elements."""
    text = text_of(node, "a label")
    spread = (node.end[0] > node.line or (alone and " " in text)) and "(" not in text
    if node.unquoted and (spread or re.search(r";|^\d+\.\.+\d+$", text)):
        fix = "Put commas between all elements, or quotes round this one."
        raise InputError(f"{quote(text)} looks like several elements", fix, line=node.line)
    return read_label(text)


def _elements(node: Node) -> dict[Label, int]:
    nodes = list_of(node, "`elements`", "[a, b, c]")
    limits.POINTS.check(len(nodes))
    numbers: dict[Label, int] = {}
    for number, item in enumerate(nodes):
        if numbers.setdefault(_label(item, alone=len(nodes) == 1), number) != number:
            raise InputError(f"the element {quote(item.text)} is repeated", "List it once.", line=item.line)
        if item.unquoted and (leftover := _LEFTOVER.search(outside_labels(item.text))):
            cause = f"{quote(item.text)} is read as one element, with {quote(leftover[0])} in its name"
            warn(cause, "List each element apart, or put quotes round this one.", item.line)
    return numbers


def _pairs(relation: Node, numbers: dict[Label, int], direction: str | None) -> list[tuple[Label, Label]]:
    """Each relation as (lower, upper). Every point of a chain is also paired with itself, to be checked."""
    if relation.kind == "list" and len(relation.children) == 2:
        pairs = [(_label(relation.children[0]), _label(relation.children[1]))]
    else:
        text = text_of(relation, "a relation") if relation.kind == "text" else ""
        if not SIGN.search(text):
            raise InputError("this is not a relation", "Write [lower, upper], or a chain such as a < b < c.")
        points, edges = read_edges(_with_elements_quoted(text, numbers), direction)
        pairs = [(read_label(a), read_label(b)) for a, b in [*edges, *zip(points, points, strict=True)]]
    return [pair[::-1] for pair in pairs] if direction == "down" else pairs


def _with_elements_quoted(text: str, numbers: dict[Label, int]) -> str:
    """An element needs no quotes for its punctuation, since the list of elements vouches for it."""
    parts = [part.strip() for part in re.split(f"({SIGN.pattern})", text)]
    if not all(part and read_label(part) in numbers for part in parts[::2]):
        return text
    parts[::2] = (f"'{part}'" if '"' in part else f'"{part}"' for part in parts[::2])
    return " ".join(parts)


def _explicit(fields: dict[str, Node], file: str, direction: str | None) -> Poset:
    if "elements" not in fields:
        raise InputError(
            "the poset has no `elements`", "List them all: relations alone lose isolated points."
        )
    numbers, errors = _elements(fields["elements"]), Errors()
    relations = fields.get("relations")
    nodes = list_of(relations, "`relations`", "[a < b, a < c]") if relations else []
    limits.RELATIONS.check(sum(max(node.text.count("<") + node.text.count(">"), 1) for node in nodes))
    lines: dict[tuple[int, int], int] = {}
    for node in nodes:
        with errors.caught(file, node.line):
            for lower, upper in _pairs(node, numbers, direction):
                pair = _number(lower, numbers), _number(upper, numbers)
                if lower != upper:
                    lines[pair] = node.line
        if len(errors) >= _MOST_ERRORS:
            break
    errors.raise_any()
    return generated(list(numbers), lines)


def _number(label: Label, numbers: dict[Label, int]) -> int:
    if label not in numbers:
        fix = suggest(label_text(label), map(label_text, numbers))
        raise InputError(f"{quote(label_text(label))} is not among the elements", fix)
    return numbers[label]


def _from_file(
    fields: dict[str, Node], file: str, notes: dict[str, str], direction: str | None
) -> list[Poset]:
    path = os.path.join(os.path.dirname(file), text_of(fields["file"], "`file`"))
    if not os.path.isfile(path):
        raise InputError(f"there is no file {quote(path, 200)}", "Give its path relative to the case file.")
    header = text_of(fields["header"], "`header`").lower() if "header" in fields else None
    if header not in (None, *_YES, *_NO):
        raise InputError("`header` is neither yes nor no", "Say whether the first row holds column names.")
    reading = Reading(
        text_of(fields["format"], "`format`") if "format" in fields else None,
        None if header is None else header in _YES,
        tuple(_elements(fields["elements"])) if "elements" in fields else (),
        direction,
    )
    source = read_text("./-" if path == "-" else path)  # never standard input
    posets, notes[path] = read_with_census(source, reading)
    return posets
