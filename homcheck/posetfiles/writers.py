"""A poset as a file for another program. Each reads back as the same poset, isolated points and all."""

import json
import re
from collections.abc import Callable
from functools import partial
from xml.sax.saxutils import escape, quoteattr

from homcheck.model import InputError, Label, Poset, limits
from homcheck.model.errors import quote
from homcheck.model.labels import check_distinct, label_text
from homcheck.posetfiles.diagram import doubtful
from homcheck.posetfiles.graphs.digraph6 import write_digraph6
from homcheck.posetfiles.sniffing.headers import COLUMN_NAMES
from homcheck.posetfiles.tables.cells import all_numbers

# What a spreadsheet would turn into a formula, a number, a date or a truth value, and we into another label.
_NOT_TEXT = re.compile(
    r"""[-+=@#$'"“‘,;].*|[0-9.(][-+0-9.,:/e %]*|[0-9]+[-/ ].*|true|false"""
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/ ]?[0-9]+",
    re.IGNORECASE,
)
_EXACT = 10**15  # a spreadsheet and JavaScript round larger numbers


def _one_line_texts(poset: Poset) -> list[str]:
    check_distinct(poset.labels)
    texts = list(map(label_text, poset.labels))
    for text in texts:
        if re.search("[\x00-\x1f\x85\u2028\u2029\ud800-\udfff\ufffe\uffff]", text):
            cause = f"this format cannot hold the control character in the label {quote(text)}"
            raise InputError(cause, "Use --format poset-json.")
    return texts


def _isolated(poset: Poset) -> list[int]:
    return sorted(set(range(poset.size)).difference(*poset.covers))


def _cells(poset: Poset, unusual: list[int]) -> list[str]:
    """Single quotes inside the double ones keep a cell text in a spreadsheet, and vouch for it to us."""
    if not poset.size:
        raise InputError("a table cannot hold the empty poset", "Use --format poset-json.")
    vouched = {label for pair in doubtful(poset.labels) for label in pair}
    vouched.update(poset.labels[point] for point in unusual)
    cells = []
    for label, text in zip(poset.labels, _one_line_texts(poset), strict=True):
        if isinstance(label, int):
            guarded = abs(label) >= _EXACT
        else:
            guarded = _NOT_TEXT.fullmatch(text) is not None or text.casefold() in COLUMN_NAMES
        if guarded or label in vouched:
            text = f"'{text}'"
        cells.append(text if re.fullmatch(r"-?\w+", text) else '"' + text.replace('"', '""') + '"')
    return cells


def _unusual(poset: Poset, isolated: list[int]) -> list[int]:
    """On a line of its own, our reader takes a label that is unlike the others for a remark."""
    texts = list(map(label_text, poset.labels))
    related = [texts[point] for cover in poset.covers for point in cover]
    usual = "[0-9]+" if related and all_numbers(related) else r"\w+"
    if all(isinstance(label, tuple) for label in poset.labels):
        usual += r"|\([0-9,]+\)"
    return [point for point in isolated if not re.fullmatch(usual, texts[point])]


def write_edges(poset: Poset, delimiter: str = ",") -> str:
    isolated = _isolated(poset)
    cells = _cells(poset, _unusual(poset, isolated))
    rows = [("lower", "upper"), *((cells[lower], cells[upper]) for lower, upper in poset.covers)]
    rows += [(cells[point], "") for point in isolated]
    return "".join(delimiter.join(row) + "\n" for row in rows)


def write_matrix(poset: Poset) -> str:
    limits.FILE_BYTES.check(2 * poset.size**2)
    limits.RELATIONS.check(sum(above.bit_count() for above in poset.above))
    cells = _cells(poset, [])
    rows = [["", *cells]]
    for cell, above in zip(cells, poset.above, strict=True):
        rows.append([cell, *f"{above:0{poset.size}b}"[::-1]])
    return "".join(",".join(row) + "\n" for row in rows)


def write_json(poset: Poset) -> str:
    check_distinct(poset.labels)
    names = [n if isinstance(n, int) and abs(n) < _EXACT else label_text(n) for n in poset.labels]
    relations = [[names[lower], names[upper]] for lower, upper in poset.covers]
    return json.dumps({"elements": names, "relations": relations}) + "\n"


def write_graphml(poset: Poset) -> str:
    names = [quoteattr(text) for text in _one_line_texts(poset)]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        '  <key id="label" for="node" attr.name="label" attr.type="string"/>',
        '  <graph edgedefault="directed">',
    ]
    for name, label, caption in zip(names, poset.labels, poset.captions or [""] * poset.size, strict=True):
        shown = "".join(filter(str.isprintable, caption)) or label_text(label)
        lines.append(f'    <node id={name}><data key="label">{escape(shown)}</data></node>')
    lines += [f"    <edge source={names[lower]} target={names[upper]}/>" for lower, upper in poset.covers]
    return "\n".join([*lines, "  </graph>", "</graphml>", ""])


def _literal(label: Label) -> str:
    """A number, a string or a tuple, which Sage and Macaulay2 spell alike."""
    if isinstance(label, tuple) and len(label) > 1:
        return f"({', '.join(map(_literal, label))})"
    return str(label) if isinstance(label, int) else json.dumps(label_text(label), ensure_ascii=False)


def _points_and_pairs(poset: Poset, brackets: str) -> str:
    _one_line_texts(poset)  # for its refusals
    (left, right), names = tuple(brackets), list(map(_literal, poset.labels))
    pairs = [f"{left}{names[lower]}, {names[upper]}{right}" for lower, upper in poset.covers]
    return f"{left}{', '.join(names)}{right}, {left}{', '.join(pairs)}{right}"


def write_sage(poset: Poset) -> str:
    return f"P = Poset(({_points_and_pairs(poset, '[]')}))\n"


def write_macaulay2(poset: Poset) -> str:
    return f'needsPackage "Posets";\nP = poset({_points_and_pairs(poset, "{}")})\n'


WRITERS: dict[str, Callable[[Poset], str]] = {
    "edges": write_edges,
    "tsv": partial(write_edges, delimiter="\t"),
    "matrix": write_matrix,
    "poset-json": write_json,
    "graphml": write_graphml,
    "digraph6": write_digraph6,
    "sage": write_sage,
    "macaulay2": write_macaulay2,
}
