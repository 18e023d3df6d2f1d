"""The grammar of constraints: chains of comparisons between terms that mention points."""

import re
from dataclasses import dataclass
from functools import cached_property

from homcheck.model import InputError
from homcheck.model.errors import quote, suggest
from homcheck.model.labels import Coordinate, parse_coordinate
from homcheck.notation.arithmetic import Parameters, Term, TermParser, unknowns
from homcheck.notation.points import PointNames
from homcheck.notation.scanner import NAME, Scanner

KEYWORDS = ("surjective", "strict", "symmetric")
_MAP_NAMES = ("xi", "ξ", "𝜉", "f")
_COMPARISONS = {"==": "=", "≠": "!=", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">="}
_QUOTED = r""""[^"]*"|'[^']*'"""


@dataclass(frozen=True)
class Fixed:
    """A coordinate that is given as a label, not computed."""

    value: Coordinate


@dataclass(frozen=True)
class Reference:
    """xi(…): the value at a point. With `repeated`, its one argument fills every coordinate."""

    arguments: tuple[Term, ...]
    repeated: bool = False

    def names(self) -> list[str]:
        return [name for argument in self.arguments for name in unknowns(argument) if isinstance(name, str)]


@dataclass(frozen=True, eq=False)
class Comparison:
    """`terms` holds the two sides; for `in` and `not in`, the left side and the ends of each range."""

    symbol: str
    terms: tuple[Term, ...]

    @cached_property
    def references(self) -> list[Reference]:
        return [leaf for leaf in self._leaves if isinstance(leaf, Reference)]

    @cached_property
    def names(self) -> list[str]:
        """The names that are used as values, outside any xi(…)."""
        return [leaf for leaf in self._leaves if isinstance(leaf, str)]

    @cached_property
    def _leaves(self) -> list[Term]:
        return list(dict.fromkeys(leaf for term in self.terms for leaf in unknowns(term)))


class _Parser(TermParser):
    def __init__(self, text: str, parameters: Parameters, points: PointNames) -> None:
        super().__init__(Scanner(text))
        self.parameters, self.points = parameters, points

    def chain(self) -> list[Comparison]:
        scanner, comparisons = self.scanner, []
        left = self.term()
        while symbol := scanner.take("[=!<>]=|[=<>≠≤≥⩽⩾]"):
            right = self.term()
            comparisons.append(Comparison(_COMPARISONS.get(symbol, symbol), (left, right)))
            left = right
        if symbol := scanner.take(r"(?a:not\s+)?(?a:in)\b|[∈∉]"):
            comparisons.append(Comparison("not in" if symbol[0] in "nN∉" else "in", (left, *self._set())))
        if not comparisons:
            raise scanner.error("a comparison", "Use =, !=, <, <=, >, >= or in {…}.")
        scanner.finish("the end", "Write each constraint as an item of its own.")
        return comparisons

    def _set(self) -> list[Term]:
        self.scanner.expect("{")
        ends: list[Term] = []
        while not self.scanner.take("}"):
            if ends:
                self.scanner.expect(",")
            low = self.term()
            ends += [low, self.term() if self.scanner.take(r"\.\.") else low]
        return ends

    def call(self, name: str) -> Term:
        if name.lower() not in _MAP_NAMES:
            return super().call(name)
        with self.scanner.nested():
            arguments = self._arguments()
        if any(isinstance(leaf, Reference) for argument in arguments for leaf in unknowns(argument)):
            raise InputError("a point cannot depend on the map", "Take the inner xi(…) out.")
        if ... not in arguments:
            return Reference(tuple(arguments))
        if len(filling := set(arguments) - {...}) != 1:
            raise InputError("… stands for one repeated coordinate", "Write it as in xi(i,…,i).")
        return Reference(tuple(filling), repeated=True)

    def _arguments(self) -> list[Term]:
        scanner = self.scanner
        if scanner.take(r"\)"):
            return []
        if (label := self._label(stops=")")) is not None:
            arguments = [label]
        elif scanner.peek(r"\((?:[^()]*,[^()]*)?\)\s*\)"):  # xi((1,2)) is xi(1,2)
            scanner.expect("(")
            arguments = self._arguments()
        else:
            arguments = [self._coordinate()]
            while scanner.take(","):
                arguments.append(self._coordinate())
        scanner.expect(")")
        return arguments

    def _coordinate(self) -> Term:
        if (label := self._label(stops=",)")) is not None:
            return label
        if self.scanner.take(r"\.\.\.|…"):
            return ...
        if quoted := self.scanner.take(_QUOTED):
            return Fixed(parse_coordinate(quoted[1:-1]))
        if numeral := self.scanner.take(r"(?:0[0-9]+|[0-9]+\.[0-9]+)(?=\s*[,)])"):
            return Fixed(numeral)  # 010 is a label or nothing, never 10
        term = self.term()
        return Fixed(self.parameters[term]) if isinstance(term, str) and term in self.parameters else term

    def _label(self, stops: str) -> Term | None:
        """The text up to the next stop outside brackets, if it is a label that no parameter hides."""
        scanner, depth = self.scanner, 0
        for mark in re.compile(r"[][(){},]").finditer(scanner.text, scanner.position):
            if depth <= 0 and mark[0] in stops:
                word = scanner.text[scanner.position : mark.start()].strip()
                if word not in self.points.words or word in self.parameters:
                    return None
                scanner.position = mark.start()
                return Fixed(word)
            depth += (mark[0] in "([{") - (mark[0] in ")]}")
        return None


def parse_comparisons(text: str, parameters: Parameters, points: PointNames) -> list[Comparison]:
    if re.fullmatch(NAME, text):
        raise InputError(f"unknown constraint {quote(text)}", suggest(text, KEYWORDS))
    comparisons = _Parser(text, parameters, points).chain()
    for comparison in comparisons:
        if not 1 <= len(comparison.references) <= 2:
            raise InputError(
                f"a comparison in {quote(text)} mentions {len(comparison.references)} points",
                "Each must mention one or two, as in xi(a) = 2 or xi(a) < xi(b).",
            )
    return comparisons
