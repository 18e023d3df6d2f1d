"""Counting and checking from Python."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, SupportsIndex, Unpack

from homcheck.api.arguments import (
    Options,
    PosetLike,
    Target,
    Texts,
    asked_of,
    case_of,
    expecting,
    settings_of,
)
from homcheck.api.display import ShownOutcome, ShownOutcomes, ShownPolynomial
from homcheck.api.texts import optional_text, path_of
from homcheck.casefiles.case import Case
from homcheck.model import InputError
from homcheck.model.question import Table
from homcheck.questions.polynomial import dense
from homcheck.reports import text
from homcheck.runner.gate import judged
from homcheck.runner.runner import Runner
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import Outcome


class NotConfirmed(Exception):
    """There is no count that can be trusted. `outcome` has what each engine said."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__("\n".join(text.failure(outcome)))
        self.outcome = outcome

    def __reduce__(self) -> tuple[Any, ...]:
        """A pool of processes hangs on an exception that cannot be unpickled."""
        return type(self), (self.outcome,)


def _outcomes(cases: list[Case], settings: Settings) -> list[Outcome]:
    with Runner(settings) as runner:
        return ShownOutcomes(map(ShownOutcome.of, judged(runner.check(cases), settings)))


def _confirmed(case: Case, engine: str | None, options: Options) -> Outcome:
    (outcome,) = _outcomes([case], settings_of(options).for_answer(optional_text("`engine`", engine)))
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
    return _confirmed(case_of(poset, target, where, asked_of("count", up_to)), engine, options).count or 0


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
    if by is None:
        raise InputError("`by` names no statistic", "Give one such as 'rank', or use count.")
    return (
        _confirmed(case_of(poset, target, where, asked_of("count", up_to, by)), engine, options).table or {}
    )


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
    case = case_of(poset, None, where, asked_of("linear-extensions", up_to))
    return _confirmed(case, engine, options).count or 0


def order_polynomial(
    poset: PosetLike, where: Texts = (), *, engine: str | None = None, **options: Unpack[Options]
) -> list[Fraction]:
    """The coefficients of m^0, m^1, … in the number of maps into a chain of m values.

    >>> [str(coefficient) for coefficient in order_polynomial("C2")]
    ['0', '1/2', '1/2']
    """
    terms = _confirmed(case_of(poset, None, where, asked_of("polynomial")), engine, options).table or {}
    return ShownPolynomial(map(Fraction, dense(Table(terms))))


def coefficients(
    poset: PosetLike,
    where: Texts = (),
    *,
    upper: Iterable[Hashable] = (),
    engine: str | None = None,
    **options: Unpack[Options],
) -> dict[frozenset[Any], int]:
    """The paper's a_T for each down-set T of the up-set that `upper` generates, or of the top layer.

    >>> [(sorted(t), a) for t, a in coefficients("C2 x C2").items()]
    [([], 6), ([(1, 2)], 8), ([(1, 2), (2, 2)], 6)]
    """
    asked = asked_of("coefficients", upper=upper)
    return _confirmed(case_of(poset, None, where, asked), engine, options).table or {}


def check(
    poset: PosetLike,
    target: Target | None = None,
    where: Texts = (),
    *,
    expect: SupportsIndex | Mapping[Any, Any] | Sequence[int | Fraction] | None = None,
    ask: str = "count",
    up_to: Texts = (),
    by: str | None = None,
    upper: Iterable[Hashable] = (),
    **options: Unpack[Options],
) -> Outcome:
    """What every engine says. The outcome is true only if it is confirmed. A count's usual target is 3.

    >>> check("B3", target=2, expect=21, engines="recursion,cp").verdict
    'mismatch'
    """
    case: Case = case_of(poset, target, where, asked_of(ask, up_to, by, upper))
    if expect is not None:
        case = expecting(case, expect)
    return _outcomes([case], settings_of(options))[0]


def run(*paths: str | os.PathLike[str], **options: Unpack[Options]) -> list[Outcome]:
    """The outcome of each case in these files and folders."""
    from homcheck.casefiles.suite import load_suite  # late, since the other functions need no YAML

    if not paths:
        raise InputError("there is no file to run", "Give a case file, a poset file or a folder.")
    settings = settings_of(options)
    return _outcomes(load_suite([path_of(path) for path in paths], settings.known).cases, settings)
