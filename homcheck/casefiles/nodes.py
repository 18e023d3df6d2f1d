"""YAML as a tree of text with positions. Nothing is converted, so `no`, `010` and `1.10` stay as typed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import yaml

from homcheck.model import InputError, limits
from homcheck.model.errors import located, quote
from homcheck.notation.spelling import plain_spaces

BREAK = re.compile("\r\n|[\r\n\x85\u2028\u2029]")
# YAML would end a plain value at the braces of `xi(a) in {1,3}` inside [ ] or { }, so they are hidden.
_SET = re.compile(r"(?:(?<=[)\s])in|[∈∉]) *\{[^{}\r\n'\"#:]*\}", re.IGNORECASE)
_HIDE, _SHOW = str.maketrans("{,}", "\ue000\ue001\ue002"), str.maketrans("\ue000\ue001\ue002", "{,}")
_COMPARISON = re.compile(r"[=<>≠≤≥∈∉]|\bin\b")
_VARIABLES = re.compile(r"\bfor( all)? \w+(, ?\w+)*$")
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
    flow: bool = False
    """A collection in brackets, or text without quotes."""
    weight: int = 1
    height: int = 0
    """The number of nodes and of levels with every alias written out."""

    @property
    def blank(self) -> bool:
        return self.kind == "text" and self.flow and self.text in ("", "~", "null", "Null", "NULL")

    def pairs(self) -> Iterator[tuple["Node", "Node"]]:
        return zip(self.children[::2], self.children[1::2], strict=True)


def parse_yaml(text: str) -> Node:
    """Every replacement made before parsing keeps each character's line and column."""
    prepared = _SET.sub(lambda match: match[0].translate(_HIDE), plain_spaces(text))
    try:
        return _compose(prepared)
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


def _compose(text: str) -> Node:
    # From events, since PyYAML's own composer recurses without a bound.
    documents = Node("list", 1, 0, (1, 0))
    stack: list[tuple[Node, str | None]] = [(documents, None)]
    anchors: dict[str, Node] = {}
    repeated = 0
    lines: list[str] = []
    event: Any
    for event in yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
        line, column = event.start_mark.line + 1, event.start_mark.column
        end = event.end_mark.line + 1, event.end_mark.column
        if getattr(event, "tag", None) not in _PLAIN_TAGS:
            raise InputError(
                f"the tag {quote(event.tag)} has no meaning here", "Remove or quote it.", line=line
            )
        if isinstance(event, yaml.ScalarEvent):
            if event.tag == "!" and not event.style:
                raise InputError(
                    "YAML would drop the ! before this text", "Write `not`, or remove it.", line=line
                )
            value = event.value if event.value.isascii() else event.value.translate(_SHOW)
            node, anchor = Node("text", line, column, end, value, flow=not event.style), event.anchor
            node.weight += len(value) // 100
            if end[0] > line and node.flow:
                lines = lines or BREAK.split(text)
                _check_continuation(lines, line, end[0])
        elif isinstance(event, yaml.CollectionStartEvent):
            kind: Literal["list", "mapping"] = (
                "list" if isinstance(event, yaml.SequenceStartEvent) else "mapping"
            )
            stack.append((Node(kind, line, column, end, flow=bool(event.flow_style)), event.anchor))
            if len(stack) > limits.NESTING.most:
                with located(line=line):
                    limits.NESTING.check(len(stack) - 1)
            continue
        elif isinstance(event, yaml.CollectionEndEvent):
            node, anchor = stack.pop()
            node.end = end if node.flow else node.children[-1].end
            if node.flow:
                node.children = _rejoined(node)
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                cause = f"the alias *{event.anchor} names nothing that is complete before it"
                raise InputError(cause, "Define it earlier with &, and not around its own use.", line=line)
            node, anchor = replace(anchors[event.anchor], end=end), None
            repeated += node.weight
            with located(line=line):
                limits.ALIAS_NODES.check(repeated)
                limits.NESTING.check(len(stack) - 1 + node.height)
        else:
            continue
        if anchor:
            anchors[anchor] = node
        parent = stack[-1][0]
        parent.children.append(node)
        parent.weight += node.weight
        parent.height = max(parent.height, node.height + 1)
    found = [document for document in documents.children if not document.blank]
    if len(found) > 1:
        raise InputError(
            "a second YAML document", "Remove the ---, or use a second file.", line=found[1].line
        )
    return found[0] if found else Node("mapping", 1, 0, (1, 0))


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
    """Undo YAML's cuts at the commas of `xi(i,i) = i` and `(1,2)`."""
    joined: list[Node] = []
    pieces: list[Node] = []
    depth = 0
    children = enumerate(collection.children)
    for place, child in children:
        is_key = collection.kind == "mapping" and not pieces and len(joined) % 2 == 0
        if is_key or child.kind != "text" or not child.flow or not (pieces or "(" in child.text):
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
        if not depth and not _goes_on(text, collection.children[place + 1 : place + 20]):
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
