"""From a case file to its cases. Each fault is noted and the reading goes on, so that one pass lists all."""

from collections.abc import Iterable

from homcheck.adapters.registry import Engine
from homcheck.casefiles.case import Case
from homcheck.casefiles.entry import Entry, FileContext
from homcheck.casefiles.errors import Errors
from homcheck.casefiles.fields import fields_of, items_of, list_of, text_of
from homcheck.casefiles.nodes import Node, parse_yaml
from homcheck.casefiles.poset_scope import PosetScope
from homcheck.files import TextFile
from homcheck.model import InputError, limits
from homcheck.model.errors import located, quote

VERSION = 1
TOP_KEYS = ("cases", "posets", "version")


def load_cases(
    file: TextFile, engines: Iterable[Engine], errors: Errors, blank_expect: bool, notes: dict[str, str]
) -> list[Case]:
    """The cases that can be read, their problems not yet built. What is wrong goes to `errors`."""
    context = FileContext(file.name, tuple(engines), errors, blank_expect, PosetScope(file.name, notes))
    with errors.caught(file.name):
        return _load(parse_yaml(file.text), context)
    return []


def _load(root: Node, context: FileContext) -> list[Case]:
    file, errors = context.file, context.errors
    fields = fields_of(root, "the file", TOP_KEYS, errors, file)
    if (version := fields.get("version")) and text_of(version, "`version`") not in ("1", "1.0"):
        cause = f"the format version is {quote(version.text)}, and this homcheck reads version {VERSION}"
        raise InputError(cause, "Upgrade homcheck, or correct the version.", line=version.line)
    if "cases" not in fields or fields["cases"].blank or not items_of(fields["cases"]):
        if any(error.file == file for error in errors):
            return []  # a misspelt `cases` has been reported
        raise InputError("the file has no cases", "List them under `cases:`.", line=root.line)
    entries = _entries(fields["cases"], context)
    if "posets" in fields:
        with errors.caught(file):
            context.posets.define(fields["posets"], errors)
    cases: dict[str, Case] = {}
    for entry in entries:
        with errors.caught(file, entry.line):
            for case in entry.cases():
                if (first := cases.setdefault(case.name, case)) is not case:
                    cause = f"the case name {quote(case.name)} is repeated from line {first.line}"
                    raise InputError(cause, "Give each case its own name.")
                limits.CASES.check(len(cases))
    return list(cases.values())


def _entries(cases: Node, context: FileContext) -> list[Entry]:
    """Too many cases are refused here, before any poset is read."""
    entries, total = [], 0
    for number, node in enumerate(list_of(cases, "`cases`", "items that begin with `- name:`")):
        with context.errors.caught(context.file, node.line):
            entries.append(Entry(number, node, context))
            total += len(entries[-1].combinations)
        with located(line=node.line):
            limits.CASES.check(total)
    return entries
