"""Counting and checking from Python. No pyproject.toml is read: a call says all that it means."""

import operator
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeAlias, TypedDict, Unpack

from homcheck import model
from homcheck.api.display import ShownOutcome, ShownOutcomes, ShownPolynomial
from homcheck.casefiles.case import PLAIN, Case, written_case
from homcheck.casefiles.suite import load_suite
from homcheck.model import InputError, Label
from homcheck.model.errors import collecting, quote, suggest
from homcheck.model.labels import label_text
from homcheck.model.question import Answer, Table
from homcheck.notation import parse_poset
from homcheck.notation.posets.targets import check_target, plan_target
from homcheck.questions.polynomial import dense
from homcheck.questions.posing import Asked, read_ask, read_groups
from homcheck.reports import text
from homcheck.runner.defaults import read_option
from homcheck.runner.gate import judged
from homcheck.runner.project import configure
from homcheck.runner.runner import Runner
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import Outcome

PosetLike: TypeAlias = str | model.Poset
Target: TypeAlias = int | PosetLike
Texts: TypeAlias = str | Iterable[str]


class NotConfirmed(Exception):
    """There is no count that can be trusted. `outcome` has what each engine said."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__("\n".join(text.failure(outcome)))
        self.outcome = outcome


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


def _texts(value: str | Iterable[str]) -> list[str]:
    return [value] if isinstance(value, str) else list(value)


def settings_of(options: Options) -> Settings:
    for key in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unknown option {quote(key)}. {suggest(key, Options.__annotations__)}")
    given: dict[str, Any] = {key: value for key, value in options.items() if value is not None}
    definitions = {
        kind: [f"{k}={v}" for k, v in given.pop(f"{kind}s", {}).items()] for kind in ("command", "function")
    }
    texts = {key: _texts(v) if isinstance(v, Iterable) else [str(v)] for key, v in given.items()}
    return configure(
        {},
        **definitions,
        **{key: read_option(key, v) for key, v in texts.items() if v or key not in ("require", "without")},
    )


def case_of(poset: PosetLike, target: Target | None, where: Texts, asked: Asked = PLAIN) -> Case:
    if not isinstance(poset, str | model.Poset):
        raise InputError("the poset is neither an expression nor a Poset", "Build one with homcheck.Poset.")
    if isinstance(target, str):
        target = plan_target(target, {}, {})
    if target is not None and not isinstance(target, model.Poset):
        target = check_target(operator.index(target))
    built = parse_poset(poset) if isinstance(poset, str) else poset
    return written_case(str(poset), built, target, _texts(where), asked)


def _asked(ask: str, up_to: Texts = (), by: str | None = None, upper: Iterable[Label] = ()) -> Asked:
    points = [upper] if isinstance(upper, str) else map(label_text, upper)
    return Asked(read_ask(ask), read_groups(_texts(up_to)), by, tuple(points))


def _outcomes(cases: list[Case], settings: Settings) -> list[Outcome]:
    with Runner(settings) as runner:
        return ShownOutcomes(map(ShownOutcome.of, judged(runner.check(cases), settings)))


def confirmed(case: Case, engine: str | None, options: Options) -> Outcome:
    (outcome,) = _outcomes([case], settings_of(options).for_answer(engine))
    if not outcome:
        raise NotConfirmed(outcome)
    return outcome


def count(
    poset: PosetLike,
    target: Target = 3,
    where: Texts = (),
    *,
    up_to: Texts = (),
    engine: str | None = None,
    **options: Unpack[Options],
) -> int:
    """The number of order-preserving maps into the target, once two families agree or from the one `engine`.

    >>> count("C3^2", where="xi(i,i) = i"), count("B4", 2, up_to="coordinates")
    (64, 30)
    """
    return confirmed(case_of(poset, target, where, _asked("count", up_to)), engine, options).count or 0


def distribution(
    poset: PosetLike,
    target: Target = 3,
    where: Texts = (),
    *,
    by: str = "rank",
    up_to: Texts = (),
    engine: str | None = None,
    **options: Unpack[Options],
) -> dict[Any, int]:
    """The number of maps for each value of a statistic. A value that no map has is left out.

    >>> distribution("B2", 2, by="rank")
    {0: 1, 1: 1, 2: 2, 3: 1, 4: 1}
    """
    return confirmed(case_of(poset, target, where, _asked("count", up_to, by)), engine, options).table or {}


def linear_extensions(
    poset: PosetLike,
    where: Texts = (),
    *,
    up_to: Texts = (),
    engine: str | None = None,
    **options: Unpack[Options],
) -> int:
    """The number of linear extensions. In a constraint, xi(x) is the place of x.

    >>> linear_extensions("C3 x C3")
    42
    """
    return (
        confirmed(case_of(poset, None, where, _asked("linear-extensions", up_to)), engine, options).count or 0
    )


def order_polynomial(
    poset: PosetLike, where: Texts = (), *, engine: str | None = None, **options: Unpack[Options]
) -> list[Fraction]:
    """The coefficients of m^0, m^1, … in the number of maps into a chain of m values.

    >>> [str(coefficient) for coefficient in order_polynomial("C2")]
    ['0', '1/2', '1/2']
    """
    terms = confirmed(case_of(poset, None, where, _asked("polynomial")), engine, options).table or {}
    return ShownPolynomial(map(Fraction, dense(Table(terms))))


def coefficients(
    poset: PosetLike,
    where: Texts = (),
    *,
    upper: Iterable[Label] = (),
    engine: str | None = None,
    **options: Unpack[Options],
) -> dict[frozenset[Label], int]:
    """The paper's a_T for each down-set T of the up-set that `upper` generates, or of the top layer.

    >>> [(sorted(t), a) for t, a in coefficients("C2 x C2").items()]
    [([], 6), ([(1, 2)], 8), ([(1, 2), (2, 2)], 6)]
    """
    asked = _asked("coefficients", upper=upper)
    return confirmed(case_of(poset, None, where, asked), engine, options).table or {}


def check(
    poset: PosetLike,
    target: Target | None = None,
    where: Texts = (),
    *,
    expect: int | Mapping[Any, Any] | Sequence[int | Fraction] | None = None,
    ask: str = "count",
    up_to: Texts = (),
    by: str | None = None,
    upper: Iterable[Label] = (),
    **options: Unpack[Options],
) -> Outcome:
    """What every engine says. The outcome is true only if it is confirmed. A count's usual target is 3.

    >>> check("B3", target=2, expect=21, engines="recursion,cp").verdict
    'mismatch'
    """
    case = case_of(poset, target, where, _asked(ask, up_to, by, upper))
    if expect is not None:
        with collecting():  # its warnings have been given
            case = replace(case, expect=_expected(expect, case))
            _ = case.posed
    return _outcomes([case], settings_of(options))[0]


def _expected(expect: Any, case: Case) -> Answer:
    if not case.asked.wants_table:
        return operator.index(expect)
    if case.asked.ask == "polynomial" and isinstance(expect, list | tuple):
        expect = dict(enumerate(expect))
    if not isinstance(expect, Mapping) or not all(isinstance(n, int | Fraction) for n in expect.values()):
        raise InputError("the answer is a table, and `expect` is no table of exact numbers", "Give a dict.")
    keys: dict[Any, Any] = {case.key_value(key): key for key in case.posed.names}
    for stray in (entry for entry in expect if not (entry in keys if keys else isinstance(entry, int))):
        raise InputError(f"the table has no entry {quote(str(stray))}", "Use the keys that the answer has.")
    return Table({keys[entry] if keys else entry: number for entry, number in expect.items()})


def run(*paths: str | os.PathLike[str], **options: Unpack[Options]) -> list[Outcome]:
    """The outcome of each case in these files and folders."""
    if not paths:
        raise InputError("there is no file to run", "Give a case file, a poset file or a folder.")
    settings = settings_of(options)
    return _outcomes(load_suite([os.fspath(path) for path in paths], settings.known).cases, settings)
