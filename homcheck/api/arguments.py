"""From the arguments of a call to its case and its settings. No pyproject.toml is read."""

import operator
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeAlias, TypedDict

from homcheck import model
from homcheck.casefiles.case import PLAIN, Case, written_case
from homcheck.model import InputError, Label
from homcheck.model.errors import collecting, quote, suggest
from homcheck.model.labels import label_text
from homcheck.model.question import Answer, Table
from homcheck.notation import parse_poset
from homcheck.notation.posets.targets import check_target, plan_target
from homcheck.questions.group_words import read_groups
from homcheck.questions.posing import Asked, read_ask
from homcheck.runner.defaults import read_option
from homcheck.runner.project import configure
from homcheck.runner.settings import Settings

PosetLike: TypeAlias = str | model.Poset
Target: TypeAlias = int | PosetLike
Texts: TypeAlias = str | Iterable[str]


class Options(TypedDict, total=False):
    """The flags of the command line."""

    engines: str | Iterable[str]
    require: str | Iterable[str]
    without: str | Iterable[str]
    quorum: int
    timeout: float
    memory: int | str
    jobs: int
    commands: Mapping[str, str]
    functions: Mapping[str, str]


def _texts(value: Texts) -> list[str]:
    texts = [value] if isinstance(value, str) else list(value)
    if not all(isinstance(text, str) for text in texts):
        raise TypeError(f"expected a str or several, and got {quote(repr(value))}")
    return texts


def _definitions(by_name: Mapping[str, str]) -> list[str]:
    if not isinstance(by_name, Mapping):
        raise TypeError("`commands` and `functions` are dicts from a counter's name to its definition")
    return [f"{name}={definition}" for name, definition in by_name.items()]


def settings_of(options: Options) -> Settings:
    """Each option is spelled out and read as its flag is, so that both accept the same values."""
    flags: dict[str, Any] = {}
    given: Mapping[str, Any] = options
    for key, value in given.items():
        if key not in Options.__annotations__:
            raise TypeError(f"unknown option {quote(key)}. {suggest(key, Options.__annotations__)}")
        if value is None:
            continue
        if key in ("commands", "functions"):
            flags[key.removesuffix("s")] = _definitions(value)
            continue
        texts = _texts(value) if isinstance(value, Iterable) else [str(value)]
        if texts or key not in ("require", "without"):  # no other list may be empty
            flags[key] = read_option(key, texts)
    return configure({}, **flags)


def case_of(poset: PosetLike, target: Target | None, where: Texts, asked: Asked = PLAIN) -> Case:
    if not isinstance(poset, str | model.Poset):
        raise InputError("the poset is neither an expression nor a Poset", "Build one with Poset.from_pairs.")
    # Poset(elements, relations) looks right to a user of Sage, but the constructor trusts what it gets.
    if any(isinstance(p, model.Poset) and not isinstance(p.covers, tuple) for p in (poset, target)):
        raise InputError("Poset(…) does not read relations", "Use Poset.from_pairs(pairs, elements=…).")
    if isinstance(target, str):
        target = plan_target(target, {}, {})
    if target is not None and not isinstance(target, model.Poset):
        target = check_target(operator.index(target))
    built = parse_poset(poset) if isinstance(poset, str) else poset
    return written_case(str(poset), built, target, _texts(where), asked)


def asked_of(ask: str, up_to: Texts = (), by: str | None = None, upper: Iterable[Label] = ()) -> Asked:
    points = [upper] if isinstance(upper, str) else map(label_text, upper)
    return Asked(read_ask(ask), read_groups(_texts(up_to)), by, tuple(points))


def expecting(case: Case, expect: Any) -> Case:
    with collecting():  # its warnings have been given
        case = replace(case, expect=_expected(expect, case))
        _ = case.posed
    return case


def _expected(expect: Any, case: Case) -> Answer:
    """`expect` has the form in which the API gives such an answer."""
    if not case.asked.wants_table:
        return operator.index(expect)
    if case.asked.ask == "polynomial" and isinstance(expect, list | tuple):
        expect = dict(enumerate(expect))
    if not isinstance(expect, Mapping) or not all(isinstance(n, int | Fraction) for n in expect.values()):
        raise InputError("the answer is a table, and `expect` is no table of exact numbers", "Give a dict.")
    keys: dict[Any, Any] = {case.key_value(key): key for key in case.posed.names}
    for entry in expect:
        if not (entry in keys if keys else isinstance(entry, int)):
            fix = "Use the keys that the answer has."
            raise InputError(f"the table has no entry {quote(str(entry))}", fix)
    return Table({keys[entry] if keys else entry: number for entry, number in expect.items()})
