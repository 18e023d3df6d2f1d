"""Answers that display themselves in a notebook, and are otherwise the dicts and lists that they extend.

Each shows what it holds at that moment. If that is no longer an answer, `_repr_html_` returns None, and the
notebook prints it as usual. A copy or a pickle is a plain dict or list.
"""

from dataclasses import fields
from fractions import Fraction
from typing import Any, Self

from homcheck.api.called_case import CalledCase
from homcheck.casefiles.case import Case
from homcheck.runner.verdict import Outcome


class _Dict(dict[Any, Any]):
    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class _List(list[Any]):
    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class ShownTable(_Dict):
    _ask, _heading = "count", "value"

    @classmethod
    def of(cls, entries: dict[Any, Any], case: Case) -> Self:
        table = cls(entries)
        table._ask, table._heading = case.asked.ask, case.asked.by or "T"
        return table

    def _repr_html_(self) -> str | None:
        from homcheck.reports.html import notebook

        if self._ask == "polynomial":
            exact = all(isinstance(k, int) and isinstance(n, int | Fraction) for k, n in self.items())
            return notebook.polynomial_html(self) if exact else None
        if not all(isinstance(number, int) and number >= 0 for number in self.values()):
            return None
        return notebook.table_html(self, self._heading, plotted=self._ask != "coefficients")


class ShownPolynomial(_List):
    def _repr_html_(self) -> str | None:
        from homcheck.reports.html import notebook

        exact = all(isinstance(number, int | Fraction) for number in self)
        return notebook.polynomial_html(dict(enumerate(self))) if exact else None


class ShownMap(_Dict):
    __slots__ = ("_case",)  # there may be millions of maps
    _case: CalledCase

    @classmethod
    def of(cls, values: "zip[tuple[Any, Any]]", case: CalledCase) -> Self:
        xi = cls(values)
        xi._case = case
        return xi

    def _repr_html_(self) -> str | None:
        return ShownMaps([self])._repr_html_()


class ShownMaps(_List):
    def _repr_html_(self) -> str | None:
        from homcheck.reports.html import notebook

        if not self or (case := getattr(self[0], "_case", None)) is None:
            return None
        points = dict(zip(case.points, case.problem.poset.labels, strict=True))
        values = dict(zip(case.values, case.problem.value_labels, strict=True))
        try:
            maps = [{points[x]: values[value] for x, value in xi.items()} for xi in self]
        except (AttributeError, KeyError, TypeError):
            return None
        return notebook.maps_html(case.problem, maps) if all(len(xi) == len(points) for xi in maps) else None


class ShownOutcome(Outcome):
    @classmethod
    def of(cls, outcome: Outcome) -> Self:
        return cls(*(getattr(outcome, field.name) for field in fields(outcome)))

    @property
    def table(self) -> dict[Any, Any] | None:
        entries = super().table
        return None if entries is None else ShownTable.of(entries, self.case)

    def _repr_html_(self) -> str:
        from homcheck.reports.html import notebook

        return notebook.outcome_html(self)


class ShownOutcomes(_List):
    def _repr_html_(self) -> str | None:
        from homcheck.reports.html import notebook

        intact = self and all(isinstance(outcome, Outcome) for outcome in self)
        return notebook.outcomes_html(self) if intact else None
