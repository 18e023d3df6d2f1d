"""From the arguments of a call to its case and its settings. No pyproject.toml is read."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from numbers import Number, Rational
from typing import Any, Protocol, SupportsIndex, TypeAlias, TypedDict

from homcheck import model
from homcheck.adapters.loading import load_definition
from homcheck.api.called_case import CalledCase, Elements
from homcheck.api.texts import Namesake, labels_for, optional_text, spelled, text_of, texts_of
from homcheck.casefiles.case import PLAIN, Case, written_case
from homcheck.model import InputError
from homcheck.model.errors import collecting, quote, suggest
from homcheck.model.foreign import (
    ArgumentError,
    as_poset,
    exact_number,
    members,
    shown,
    whole_number,
    wrong_type,
)
from homcheck.model.question import Answer, Table
from homcheck.notation import parse_poset
from homcheck.notation.posets.targets import check_target, plan_target
from homcheck.questions.group_words import read_groups
from homcheck.questions.posing import Asked, read_ask
from homcheck.runner.defaults import read_option
from homcheck.runner.project import configure
from homcheck.runner.settings import Settings

_POSETS = "Give an expression, a Sage poset, a directed graph, or a Poset from Poset.from_pairs or from_file."
_TARGETS = "Give the number of values as an integer, or a poset."


class Foreign(Protocol):
    """A poset or a directed graph of Sage or NetworkX."""

    def __iter__(self) -> Iterator[Any]: ...


PosetLike: TypeAlias = str | model.Poset | Foreign
Target: TypeAlias = SupportsIndex | PosetLike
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
    methods: Mapping[str, str]
    definition: Callable[..., object] | str


def _definitions(key: str, by_name: object) -> list[str]:
    if not isinstance(by_name, Mapping):
        fix = "`commands` and `functions` are dicts from a counter's name to its definition."
        example = "Give a dict such as {'recursion': 'theorem'}."
        raise wrong_type(f"`{key}`", by_name, example if key == "methods" else fix)
    return [f"{name}={definition}" for name, definition in by_name.items()]


def settings_of(options: Options) -> Settings:
    """Each option is spelled out and read as its flag is, so that both accept the same values."""
    flags: dict[str, Any] = {}
    given: Mapping[str, Any] = options
    for key, value in given.items():
        if key not in Options.__annotations__:
            raise ArgumentError(f"unknown option {quote(key)}", suggest(key, Options.__annotations__))
        if value is None:
            continue
        if key in ("commands", "functions", "methods"):
            flags[key.removesuffix("s")] = _definitions(key, value)
            continue
        if key == "definition":
            if not callable(value) and not isinstance(value, str):
                raise wrong_type("`definition`", value, "Give a function that takes a map.")
            flags[key] = load_definition(value) if isinstance(value, str) else value
            continue
        if key == "timeout" and isinstance(value, Rational) and not isinstance(value, int):
            value = float(value)  # in Sage, 1/2 is a fraction
        texts = [spelled(value)] if isinstance(value, Number) else texts_of(f"`{key}`", value)
        if texts or key not in ("require", "without"):  # no other list may be empty
            flags[key] = read_option(key, texts)
    return configure({}, **flags)


def case_of(poset: PosetLike, target: Target | None, where: Texts, asked: Asked = PLAIN) -> CalledCase:
    if isinstance(where, Mapping) and where:  # going through it would drop its values
        raise wrong_type("`where`", where, "Give a str or several, such as 'xi(a) = 1'.")
    constraints = texts_of("`where`", where)
    has_names = bool(constraints or asked.upper or asked.by not in (None, "rank"))
    of_points: Elements = {}
    of_values: Elements = {}
    if isinstance(target, str):
        target = plan_target(target, {}, {})
    elif hasattr(target, "__index__"):
        target = whole_number("the target", target, _TARGETS)
    elif target is not None:
        target, of_values = _labelled("the target", target, _TARGETS, has_names)
    if isinstance(poset, str):
        name, built = poset, parse_poset(poset)
    else:
        built, of_points = _labelled("the poset", poset, _POSETS, has_names)
        name = str(built)
    if isinstance(target, int):
        check_target(target)
    return CalledCase.around(written_case(name, built, target, constraints, asked), of_points, of_values)


def _labelled(name: str, given: object, fix: str, has_names: bool) -> tuple[model.Poset, Elements]:
    """With labels that a text can name. `has_names` says whether the call has such a text."""
    poset = as_poset(name, given, fix)
    elements: Elements = {}
    if poset is not given:
        labels = labels_for(poset.labels)
        poset, elements = model.Poset(labels, poset.covers), dict(zip(labels, poset.labels, strict=True))
    for label in poset.labels if has_names else ():
        if isinstance(label, Namesake):
            cause = f"several elements print as {quote(label.rpartition('#')[0])}, so that name is ambiguous"
            raise InputError(cause, "Relabel the poset, so that each element prints differently.")
    return poset, elements


def asked_of(ask: str, up_to: Texts = (), by: str | None = None, upper: Iterable[Hashable] = ()) -> Asked:
    points = [upper] if isinstance(upper, str) else members("`upper`", upper, "Give a list of points.")
    groups = read_groups(texts_of("`up_to`", up_to))
    return Asked(
        read_ask(text_of("`ask`", ask)), groups, optional_text("`by`", by), tuple(map(spelled, points))
    )


def expecting(case: Case, expect: Any) -> Case:
    with collecting():  # its warnings have been given
        case = replace(case, expect=_expected(expect, case))
        _ = case.posed
    return case


def _expected(expect: Any, case: Case) -> Answer:
    """`expect` has the form in which the API gives such an answer."""
    if not case.asked.wants_table:
        return whole_number("`expect`", expect, "Give an integer, since the answer is exact.")
    if case.asked.ask == "polynomial":
        for method in "list", "tolist":  # of a polynomial of Sage, and of an array of NumPy
            expect = getattr(expect, method)() if callable(getattr(expect, method, None)) else expect
        expect = dict(enumerate(expect)) if isinstance(expect, list | tuple) else expect
    if not isinstance(expect, Mapping):
        raise wrong_type("`expect`", expect, "The answer is a table, so give a dict.")
    keys: dict[Any, int] = {case.key_value(key): key for key in case.posed.names}
    entries = {}
    for entry, number in expect.items():
        fix = "Use the keys that the answer has."
        if keys and entry not in keys:
            raise InputError(f"the table has no entry {shown(entry)}", fix)
        key = keys[entry] if keys else whole_number("a key of `expect`", entry, fix)
        entries[key] = exact_number("an entry of `expect`", number)
    return Table(entries)
