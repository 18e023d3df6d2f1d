"""The posets of a case file that are not expressions: written out, or in a file of their own."""

import itertools
import os
import re

from homcheck.casefiles.fields import Errors, fields_of, list_of, text_of
from homcheck.casefiles.nodes import Node
from homcheck.files import read_text
from homcheck.model import InputError, Label, Poset, limits
from homcheck.model.errors import located, quote, suggest
from homcheck.model.labels import label_text
from homcheck.model.poset import CycleError
from homcheck.notation.spelling import read_label
from homcheck.posetfiles import Reading, census, read_posets

EXPLICIT_KEYS = ("elements", "relations")
FILE_KEYS = ("file", "format", "header", "elements", "direction")
_ORDER = re.compile(r"\s*(<=|>=|[<>≤≥⋖⋗])\s*")
_YES, _NO = ("yes", "true", "on"), ("no", "false", "off")


def read_mapping(node: Node, file: str, notes: dict[str, str], direction: Node | None = None) -> list[Poset]:
    """The one explicit poset, or the posets of a file."""
    errors = Errors()
    from_file = any(key.text.strip().lower() == "file" for key, _ in node.pairs())
    fields = fields_of(node, "a poset", FILE_KEYS if from_file else (*EXPLICIT_KEYS, "file"), errors, file)
    errors.raise_any()
    with located(file, node.line):
        return _from_file(fields, file, notes) if "file" in fields else [_explicit(fields, file)]


def _label(node: Node, alone: bool = False) -> Label:
    text = text_of(node, "a label")
    spread = (node.end[0] > node.line or (alone and " " in text)) and "(" not in text
    if node.flow and (spread or re.search(r";|^\d+\.\.+\d+$", text)):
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
    return numbers


def _pairs(relation: Node) -> list[tuple[Label, Label]]:
    if relation.kind == "list" and len(relation.children) == 2:
        return [(_label(relation.children[0]), _label(relation.children[1]))]
    parts = _ORDER.split(text_of(relation, "a relation")) if relation.kind == "text" else []
    if len(parts) < 3:
        raise InputError("this is not a relation", "Write [lower, upper], or a chain such as a < b < c.")
    steps = zip(itertools.pairwise(map(read_label, parts[::2])), parts[1::2], strict=True)
    return [(a, b) if symbol[0] in "<≤⋖" else (b, a) for (a, b), symbol in steps]


def _explicit(fields: dict[str, Node], file: str) -> Poset:
    if "elements" not in fields:
        raise InputError(
            "the poset has no `elements`", "List them all: relations alone lose isolated points."
        )
    numbers, errors = _elements(fields["elements"]), Errors()
    relations = fields.get("relations")
    nodes = list_of(relations, "`relations`", "[a < b, a < c]") if relations else []
    limits.RELATIONS.check(len(nodes) + sum(max(node.text.count("<") - 1, 0) for node in nodes))
    lines: dict[tuple[int, int], int] = {}
    for node in nodes:
        try:
            for lower, upper in _pairs(node):
                for label in (label for label in (lower, upper) if label not in numbers):
                    fix = suggest(label_text(label), map(label_text, numbers))
                    raise InputError(f"{quote(label_text(label))} is not among the elements", fix)
                lines[numbers[lower], numbers[upper]] = node.line
        except InputError as error:
            errors.append(InputError(error.cause, error.fix, file, error.line or node.line))
            if len(errors) >= 50:
                break
    errors.raise_any()
    try:
        return Poset.generated(list(numbers), lines)
    except CycleError as error:
        error.line = max(lines[step] for step in error.steps)
        raise


def _from_file(fields: dict[str, Node], file: str, notes: dict[str, str]) -> list[Poset]:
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
    )
    posets = read_posets(read_text(os.path.join(".", path) if path == "-" else path), reading)
    notes[path] = census(path, posets)
    return posets
