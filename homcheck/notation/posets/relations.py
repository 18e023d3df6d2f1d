"""The grammar of relations that are written out, as in `a < b < c, a < d; e`.

    line   = group, { ";", group }
    group  = label | chain, { ",", chain }
    chain  = label, sign, label, { sign, label }

Every character belongs to a label, a sign or a separator, so that punctuation never ends up inside a name.
"""

import itertools
import re
from typing import NamedTuple

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import quote, warn
from homcheck.model.labels import parse_label

# A run of dashes is tried as an arrow from its start only, or a long one would take quadratic time.
_RISING = r"(?<!-)-++>|<=?(?!-+(?![0-9]))|[≤⩽⋖≺⪯→⟶]"  # a<-1 could be either way, and is refused below
_FALLING = r"<-+|>=?|[≥⩾⋗≻⪰←⟵]"
SIGN = re.compile(f"{_RISING}|{_FALLING}")
_WORD = r"""(?:(?!(?<!-)-++>)[^\s<>=≤⩽⋖≺⪯→⟶≥⩾⋗≻⪰←⟵,;()\[\]{}"\\])++"""
# A label may hold brackets, two levels deep, with commas and spaces in them.
_INSIDE = r"[^<>()\[\]{};]"
_GROUP = rf"[(\[{{](?:{_INSIDE}|[(\[{{]{_INSIDE}*+[)\]}}])*+[)\]}}]"
_TOKEN = re.compile(
    rf"""\s*+(?:(?P<up>{_RISING})|(?P<down>{_FALLING})|(?P<mark>[,;])|(?P<quoted>"[^"]*+"|'[^']*+')"""
    rf"|(?P<label>(?:{_GROUP}|{_WORD})++(?:[ ]++(?:{_GROUP}|{_WORD})++)*+)|(?P<stray>\S))"
)
_MARKS = re.compile(
    rf""""[^"]*"|(?<![\w'])'[^']*'|(?P<sign>{SIGN.pattern})|(?P<opening>[(\[{{])|(?P<closing>[)\]}}])"""
)
_DOTS = re.compile(r"(?:\. ?){2,}|[…⋯]|·{3}")
_FIX = "Write relations as a < b, a < c, and put double quotes round a label that has punctuation."


class Relations(NamedTuple):
    """Labels as they were typed, without their quotes."""

    points: list[str]
    """In the order of writing, with repeats."""
    pairs: list[tuple[str, str]]
    """(lower, upper); an arrow points from the lower to the upper."""


class _Chain(NamedTuple):
    text: str
    relations: Relations


def read_relations(line: str) -> Relations:
    """The points and pairs of one line. Chains without spaces in them may also be set apart by spaces.

    >>> read_relations("a < b, c > a; d")
    Relations(points=['a', 'b', 'c', 'a', 'd'], pairs=[('a', 'b'), ('a', 'c')])
    """
    pieces = line.split()
    # In `1->2 1->3`, the spaces are what separates the chains.
    tight = len(pieces) > 1 and not re.search(r"""[,;"'(\[{]""", line) and all(map(_is_chain, pieces))
    groups: list[list[list[re.Match[str]]]] = [[[]]]
    for token in _TOKEN.finditer(";".join(pieces) if tight else line.rstrip()):
        if token["mark"] == ";":
            groups.append([[]])
        elif token["mark"]:
            groups[-1].append([])
        else:
            groups[-1][-1].append(token)
    found = Relations([], [])
    for group in groups:
        chains = [_chain(tokens) for tokens in group if tokens]
        _check_commas(chains)
        for chain in chains:
            found.points.extend(chain.relations.points)
            found.pairs.extend(chain.relations.pairs)
    return found


def _is_chain(piece: str) -> bool:
    parts = SIGN.split(piece)
    return len(parts) > 1 and all(parts)


def _chain(tokens: list[re.Match[str]]) -> _Chain:
    """Labels stand at the even places, and signs between them."""
    text = tokens[0].string[tokens[0].start() : tokens[-1].end()].strip()
    for place, token in enumerate(tokens):
        if token.lastgroup not in (("up", "down") if place % 2 else ("label", "quoted")):
            raise InputError(f"unexpected {quote(token[0].strip())} in {quote(text)}", _FIX)
    if len(tokens) % 2 == 0:
        raise InputError(f"{quote(text)} ends without a label", _FIX)
    if doubtful := re.search("<(-[0-9]+)", re.sub('"[^"]*"', "", text)):
        number = doubtful[1]
        fix = f"Put in a space: '< {number}' for a negative number, or '<- {number[1:]}' for an arrow."
        raise InputError(f"{quote(doubtful[0])} has two readings in {quote(text)}", fix)
    for token in tokens[2:-1:2]:
        if " " in re.sub(_GROUP, "", token["label"] or ""):
            fix = "Put ; between two relations, or double quotes round one label."
            raise InputError(f"{quote(token['label'])} is one label or several in {quote(text)}", fix)
    for token in tokens[::2]:
        if _DOTS.fullmatch(token["label"] or ""):
            fix = "List every point, or use a name such as C5. Put double quotes round dots that are a label."
            raise InputError(f"the dots in {quote(text)} do not stand for further points", fix)
    points = [token["label"] or token["quoted"][1:-1] for token in tokens[::2]]
    if not all(points):
        raise InputError(f"a label is empty in {quote(text)}", "Give each point a name.")
    steps = zip(itertools.pairwise(points), tokens[1::2], strict=True)
    pairs = [(a, b) if sign["up"] else (b, a) for (a, b), sign in steps]
    for (lower, upper), sign in zip(pairs, tokens[1::2], strict=True):
        if lower == upper and sign[0].strip() in "<>⋖⋗≺≻":
            raise InputError(f"{quote(lower)} is below itself in {quote(text)}", "Check the labels.")
    return _Chain(text, Relations(points, pairs))


def _check_commas(chains: list[_Chain]) -> None:
    """In print, `a < b, c < d` can also put both b and c between a and d."""
    if len(chains) < 2 or not any(chain.relations.pairs for chain in chains):
        return
    text = quote(", ".join(chain.text for chain in chains))
    fix = "Write each relation in full, or put ; in place of a comma that only separates."
    if lone := [chain.text for chain in chains if not chain.relations.pairs]:
        raise InputError(f"{quote(lone[0])} stands alone or shares a relation in {text}", fix)
    points = [point for chain in chains for point in chain.relations.points]
    if len(set(points)) == len(points):
        warn(f"{text} is read as {len(chains)} chains that have nothing to do with each other", fix)


def end_of_relations(text: str, start: int) -> int:
    """Where the bracket round `start` closes, if an order sign stands directly inside it. Otherwise 0."""
    depth, found = 0, False
    for mark in _MARKS.finditer(text, start):
        depth += (mark.lastgroup == "opening") - (mark.lastgroup == "closing")
        if depth < 0:
            return mark.start() * found
        found |= not depth and mark.lastgroup == "sign"
    return len(text) * found


def related_poset(text: str) -> Poset:
    """The least order with the relations, on the points that are mentioned, in the order of writing."""
    lines = [read_relations(line) for line in text.splitlines()]
    labels = {point: parse_label(point) for line in lines for point in line.points}
    for point in labels:
        has_operator = re.search(r"[+⊕×*^ ]", re.sub(_GROUP, "", point))
        ends_sentence = point.endswith(".") and point[:-1] in labels
        if not (has_operator or ends_sentence) or re.search(f"[\"']{re.escape(point)}[\"']", text):
            continue
        if has_operator:
            fix = "Put brackets round the relations, as in (a < b) x C2, or double quotes round one label."
            raise InputError(f"the label {quote(point)} has a space or an operator", fix)
        fix = "Leave out the full stop, or put double quotes round a label that has one."
        raise InputError(f"{quote(point)} would be another point than {quote(point[:-1])}", fix)
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels.values()))}
    limits.POINTS.check(len(numbers))
    pairs = ((numbers[labels[a]], numbers[labels[b]]) for line in lines for a, b in line.pairs)
    return Poset.generated(list(numbers), pairs)
