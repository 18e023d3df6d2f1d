"""Reading YAML nodes as the fields of a case file."""

from collections.abc import Collection

from homcheck.casefiles.errors import Errors
from homcheck.casefiles.nodes import Node
from homcheck.model import InputError
from homcheck.model.errors import quote, suggest
from homcheck.notation.spelling import plain


def text_of(node: Node, what: str) -> str:
    if node.kind != "text":
        fix = "Put quotes round text that has `: ` or begins with a bracket."
        raise InputError(f"{what} is a {node.kind}, where one value belongs", fix, line=node.line)
    if not (text := plain(node.text)):
        raise InputError(f"{what} is empty", "Give it a value, or remove it.", line=node.line)
    return text


def items_of(node: Node) -> list[Node]:
    """A list's items; one value stands for a list of one."""
    return node.children if node.kind == "list" else [node]


def list_of(node: Node, what: str, example: str) -> list[Node]:
    if node.kind != "list":
        raise InputError(f"{what} is not a list", f"Write it as {example}.", line=node.line)
    return node.children


def entries_of(node: Node, what: str, example: str) -> list[tuple[str, Node, Node]]:
    """Each key's text, the key and its value."""
    if node.kind != "mapping":
        raise InputError(f"{what} is not a mapping", f"Write it as {example}.", line=node.line)
    entries: dict[str, tuple[str, Node, Node]] = {}
    for key, value in node.pairs():
        if (name := text_of(key, "a key")) in entries:
            raise _repeated(key, entries[name][1])
        entries[name] = name, key, value
    return list(entries.values())


def _repeated(key: Node, first: Node) -> InputError:
    cause = f"the key {quote(key.text)} is repeated from line {first.line}"
    return InputError(cause, "Keep one, or start a new case with a dash.", line=key.line)


def fields_of(node: Node, what: str, keys: Collection[str], errors: Errors, file: str) -> dict[str, Node]:
    """The values of a mapping with fixed keys, in any letter case, and with YAML's `<<` merged in."""
    if node.kind != "mapping":
        fix = f"Write it with keys such as {' and '.join(f'`{key}:`' for key in list(keys)[:2])}."
        raise InputError(f"{what} is not a mapping", fix, line=node.line)
    fields: dict[str, Node] = {}
    seen: dict[str, Node] = {}
    merged: dict[str, Node] = {}
    for key, value in node.pairs():
        with errors.caught(file, key.line):
            name = text_of(key, "a key").lower()
            if seen.setdefault(name, key) is not key:
                raise _repeated(key, seen[name])
            if name == "<<":
                for other in items_of(value):
                    merged = fields_of(other, "what << merges", keys, errors, file) | merged
            elif name in keys:
                fields[name] = value
            else:
                fix = "In { }, quote a value that has commas." if value.blank and node.bracketed else ""
                raise InputError(f"unknown key {quote(key.text)} in {what}", fix or suggest(name, keys))
    return merged | fields
