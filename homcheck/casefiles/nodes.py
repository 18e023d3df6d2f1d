"""YAML as a tree of text with positions. Nothing is converted, so `no`, `010` and `1.10` stay as typed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import yaml

from homcheck.model import InputError, limits
from homcheck.model.errors import located, quote
from homcheck.notation.spelling import plain_spaces

CONSTRAINT_KEYS = ("where", "by")  # in their values, a leading - or ! has a meaning besides YAML's
BREAK = re.compile("\r\n|[\r\n\x85\u2028\u2029]")
# YAML would end a plain value at the braces of `xi(a) in {1,3}` inside [ ] or { }, so they are hidden.
_SET = re.compile(r"(?:(?<=[)\s])in|[∈∉]) *\{[^{}\r\n'\"#:]*\}", re.IGNORECASE)
_HIDE, _SHOW = str.maketrans("{,}", "\ue000\ue001\ue002"), str.maketrans("\ue000\ue001\ue002", "{,}")
_COMPARISON = re.compile(r"[=<>≠≤≥∈∉]|\bin\b")
_VARIABLES = re.compile(r"\bfor( all)? \w+(, ?\w+)*$")
_CHARACTERS_A_NODE = 100
_LOOK_AHEAD = 19  # pieces in which the variables of a `for` must end
_PLAIN_TAGS = (None, "!", *(f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "seq", "map")))


@dataclass(slots=True)
class Node:
    kind: Literal["text", "list", "mapping"]
    line: int
    column: int
    end: tuple[int, int]
    """The line and column after the node's last character."""
    text: str = ""
    children: list["Node"] = field(default_factory=list)
    """A list's items, or a mapping's keys and values in turn."""
    unquoted: bool = False
    """Text that is neither in quotes nor a block."""
    bracketed: bool = False
    """A collection in [ ] or { }."""
    weight: int = 1
    """The number of nodes with every alias written out, where a long text counts as several."""
    height: int = 0
    """Likewise the number of levels below this one."""

    @property
    def blank(self) -> bool:
        return self.unquoted and self.text in ("", "~", "null", "Null", "NULL")

    def pairs(self) -> Iterator[tuple["Node", "Node"]]:
        return zip(self.children[::2], self.children[1::2], strict=True)


def parse_yaml(text: str) -> Node:
    """Every replacement made before parsing keeps each character's line and column."""
    prepared = _SET.sub(lambda match: match[0].translate(_HIDE), plain_spaces(text))
    try:
        return _Composer(prepared).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, BREAK.split(text)) from None
    except yaml.YAMLError:
        bad = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = len(BREAK.findall(text, 0, bad.start() if bad else 0)) + 1
        raise InputError(f"the control character {bad and bad[0]!r}", "Delete it.", line=line) from None


def _syntax_error(error: yaml.MarkedYAMLError, lines: list[str]) -> InputError:
    mark = error.problem_mark or error.context_mark
    index = min(mark.line if mark else 0, len(lines) - 1)
    fix = "Check the indentation, and put quotes round text that has `: ` or begins with a symbol."
    if "nesting" in (error.problem or ""):  # libyaml's own limit, which it meets while looking ahead
        with located(line=index + 1):
            limits.NESTING.check(limits.NESTING.most + 1)
    if "\t" in lines[index]:
        fix = "Indent with spaces, not tabs."
    elif lines[index].startswith("```"):
        fix = "Remove the lines with ```."
    elif "Unicode character escape" in (error.problem or ""):
        fix = "Write the character itself, and not a pair of \\u codes."
    elif error.context_mark and ("flow" in (error.context or "") or "quoted" in (error.context or "")):
        fix = f"Close what line {error.context_mark.line + 1} opens, or put quotes round the text in it."
    elif index and re.fullmatch(r"[^#:]+", next((line for line in lines if line.strip()), "")):
        fix = "Put # before a title or a comment at the top."
    return InputError(f"this is not valid YAML: {error.problem}", fix, line=index + 1)


class _Composer:
    """Builds the tree from events, since PyYAML's own composer recurses without a bound."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._documents = Node("list", 1, 0, (1, 0))
        self._open: list[tuple[Node, str | None]] = [(self._documents, None)]
        """The collections that have begun and not ended, each with its anchor."""
        self._anchors: dict[str, Node] = {}
        self._repeated = 0

    @cached_property
    def _lines(self) -> list[str]:
        return BREAK.split(self._text)

    def document(self) -> Node:
        event: Any
        for event in yaml.parse(self._text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
            try:
                self._take(event)
            except InputError as error:
                error.line = error.line or event.start_mark.line + 1
                raise
        found = [document for document in self._documents.children if not document.blank]
        if len(found) > 1:
            fix = "Remove the ---, or use a second file."
            raise InputError("a second YAML document", fix, line=found[1].line)
        return found[0] if found else Node("mapping", 1, 0, (1, 0))

    def _take(self, event: Any) -> None:
        start = event.start_mark.line + 1, event.start_mark.column
        end = event.end_mark.line + 1, event.end_mark.column
        if getattr(event, "tag", None) not in _PLAIN_TAGS:
            raise InputError(f"the tag {quote(event.tag)} has no meaning here", "Remove or quote it.")
        if isinstance(event, yaml.ScalarEvent):
            self._add(self._scalar(event, start, end), event.anchor)
        elif isinstance(event, yaml.CollectionStartEvent):
            is_list = isinstance(event, yaml.SequenceStartEvent)
            node = Node("list" if is_list else "mapping", *start, end, bracketed=bool(event.flow_style))
            self._open.append((node, event.anchor))
            limits.NESTING.check(len(self._open) - 1)
        elif isinstance(event, yaml.CollectionEndEvent):
            node, anchor = self._open.pop()
            node.end = end if node.bracketed else node.children[-1].end
            if node.bracketed:
                node.children = _rejoined(node)
            self._add(node, anchor)
        elif isinstance(event, yaml.AliasEvent):
            self._add(replace(self._aliased(event.anchor), end=end), None)

    def _scalar(self, event: yaml.ScalarEvent, start: tuple[int, int], end: tuple[int, int]) -> Node:
        text = event.value if event.value.isascii() else event.value.translate(_SHOW)
        node = Node("text", *start, end, text, unquoted=not event.style)
        node.weight += len(text) // _CHARACTERS_A_NODE
        if node.unquoted and event.tag == "!" and self._is_in_constraint():
            raise InputError("YAML would drop the ! before this text", "Write `not`, or remove it.")
        if node.unquoted and end[0] > node.line:
            _check_continuation(self._lines, node.line, end[0])
        return node

    def _is_in_constraint(self) -> bool:
        keys = (
            node.children[-1] for node, _ in self._open if node.kind == "mapping" and len(node.children) % 2
        )
        return any(key.text.lower() in CONSTRAINT_KEYS for key in keys)

    def _aliased(self, anchor: str | None) -> Node:
        if anchor not in self._anchors:
            cause = f"the alias *{anchor} names nothing that is complete before it"
            raise InputError(cause, "Define it earlier with &, and not around its own use.")
        node = self._anchors[anchor]
        self._repeated += node.weight
        limits.ALIAS_NODES.check(self._repeated)
        limits.NESTING.check(len(self._open) - 1 + node.height)
        return node

    def _add(self, node: Node, anchor: str | None) -> None:
        if anchor:
            self._anchors[anchor] = node
        parent, _ = self._open[-1]
        parent.children.append(node)
        parent.weight += node.weight
        parent.height = max(parent.height, node.height + 1)


def _check_continuation(lines: list[str], first: int, last: int) -> None:
    """An item that is indented too far continues the one before, where its dash would be a minus sign."""
    for number in range(first + 1, last + 1):
        if lines[number - 1].lstrip().startswith("- "):
            raise InputError(
                "this item runs on from the line above", "Align the dashes of a list.", line=number
            )
        if all(map(_COMPARISON.search, (" ".join(lines[first - 1 : number - 1]), lines[number - 1]))):
            with located(line=number):
                check_leading_dash(lines[number - 1].strip())


def check_leading_dash(text: str) -> None:
    """For unquoted text at the start of a line in a case file, where a dash can begin an item of a list."""
    if text.startswith("-"):
        rest = quote(text[1:].strip())[1:-1]
        raise InputError(
            f"the dash in {quote(text)} can begin an item of a list, or be a minus sign",
            f'For an item write `- {rest}`, with a space. For a minus sign write `- "-{rest}"`, in quotes.',
        )


def _rejoined(collection: Node) -> list[Node]:
    """Undo YAML's cuts at the commas of `xi(i,i) = i` and `(1,2)`. What never closes stays as it was cut."""
    joined: list[Node] = []
    pieces: list[Node] = []  # of a text that has not ended yet
    depth = 0  # of its round brackets
    children = enumerate(collection.children)
    for place, child in children:
        is_key = collection.kind == "mapping" and not pieces and len(joined) % 2 == 0
        if is_key or not child.unquoted or not (pieces or "(" in child.text):
            joined += [*pieces, child]
            pieces, depth = [], 0
            continue
        if pieces and collection.kind == "mapping":
            _, value = next(children, (0, None))  # a cut-off piece looks like a key without a value
            if value and not value.blank:
                joined += [*pieces, child, value]
                pieces, depth = [], 0
                continue
            pieces += [child, value] if value else [child]
        else:
            pieces.append(child)
        depth = max(0, depth + child.text.count("(") - child.text.count(")"))
        text = ",".join(piece.text for piece in pieces if piece.text)
        if not depth and not _goes_on(text, collection.children[place + 1 : place + 1 + _LOOK_AHEAD]):
            joined.append(replace(pieces[0], text=text, end=child.end))
            pieces = []
    return joined + pieces


def _goes_on(text: str, following: list[Node]) -> bool:
    """Whether the next pieces belong to the variables at this text's end, as in `for x, y in points`."""
    texts = [node.text for node in following if not node.blank]
    if not (_VARIABLES.search(text) and texts):
        return False
    # Any single letter is a variable; a longer word only if `in` follows, since it may be a keyword.
    return bool(re.fullmatch(r"[^\W\d]", texts[0]) or re.match(r"(\w+,)*\w+ (in|∈) ", ",".join(texts)))
