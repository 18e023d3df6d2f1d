"""Filling in missing `expect` values, and leaving every other byte of the file as it was."""

from collections.abc import Iterable, Mapping

from homcheck.adapters.registry import Engine
from homcheck.casefiles.case import Case
from homcheck.casefiles.errors import Errors
from homcheck.casefiles.expected import expected_text, takes_list
from homcheck.casefiles.fields import fields_of
from homcheck.casefiles.loader import TOP_KEYS, load_cases
from homcheck.casefiles.nodes import BREAK, Node, parse_yaml
from homcheck.files import TextFile, read_text, write_atomically
from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.model.question import Answer


def fill_in(file: TextFile, counts: Mapping[str, Answer], engines: Iterable[Engine]) -> list[str]:
    """Record the counts, given by case name, and return the names recorded.

    An entry with `for` gets a list, and only if all its cases have a count.
    """
    before = _read(file, engines)
    entries: dict[int, list[Case]] = {}
    for case in before:
        entries.setdefault(case.entry, []).append(case)
    nodes = fields_of(parse_yaml(file.text), "the file", TOP_KEYS, Errors(), file.name)["cases"].children
    text, edits, recorded = _Text(file.text), [], dict[str, Answer]()
    for entry, cases in entries.items():
        if all(case.expect is None and case.name in counts for case in cases):
            value = ", ".join(expected_text(counts[case.name], case) for case in cases)
            edits.append(text.edit(nodes[entry], f"[{value}]" if takes_list(cases) else value))
            recorded |= {case.name: counts[case.name] for case in cases}
    if not edits:
        return []
    edited = text.apply(edits)
    # Through an anchor, an edit can reach other cases, so the new text has to prove itself.
    wanted = [(case.name, recorded.get(case.name, case.expect)) for case in before]
    if [(case.name, case.expect) for case in _read(file._replace(text=edited), engines)] != wanted:
        cause = "`expect` cannot be added without changing other cases, so the file was left as it is"
        raise InputError(cause, "Add it yourself, or write out the YAML anchors.", file.name)
    if read_text(file.name) != file:
        raise InputError("the file changed during the run and was left as it is", "Run again.", file.name)
    try:
        write_atomically(file.name, file.encode(edited))
    except UnicodeEncodeError as error:
        cause = f"the file's encoding has no {quote(error.object[error.start])}, so it was left as it is"
        raise InputError(cause, "Save it as UTF-8, and run again.", file.name) from None
    return list(recorded)


def _read(file: TextFile, engines: Iterable[Engine]) -> list[Case]:
    errors = Errors()
    cases = load_cases(file, engines, errors, blank_expect=True, notes={})
    return [] if errors else cases


class _Text:
    """A file's text, addressed by the lines and columns of its nodes."""

    def __init__(self, text: str) -> None:
        self.text = text
        breaks = list(BREAK.finditer(text))
        self.starts = [0, *(found.end() for found in breaks), len(text)]
        self.newline = breaks[0][0] if breaks else "\n"

    def offset(self, line: int, column: int) -> int:
        return self.starts[line - 1] + column

    def edit(self, entry: Node, value: str) -> tuple[int, int, str]:
        """The span to replace, and its new text."""
        for key, blank in entry.pairs():
            if key.text.strip().lower() == "expect":
                start, end = self.offset(blank.line, blank.column), self.offset(*blank.end)
                return start, end, value if self.text[start - 1] == " " else f" {value}"
        line, column = entry.children[-1].end
        place = self.offset(line, column)
        if entry.bracketed:
            return place, place, f", expect: {value}"
        addition = f"{' ' * entry.children[0].column}expect: {value}"
        if not column:  # a block of text ends at the start of the next line
            return place, place, addition + self.newline
        place = found.start() if (found := BREAK.search(self.text, place)) else len(self.text)
        return place, place, self.newline + addition

    def apply(self, edits: list[tuple[int, int, str]]) -> str:
        pieces, done = [], 0
        for start, end, new in sorted(edits):
            pieces += [self.text[done:start], new]
            done = end
        return "".join(pieces) + self.text[done:]
