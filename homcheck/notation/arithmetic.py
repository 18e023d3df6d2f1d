"""Terms of numbers: parsed, and evaluated exactly within a bound on the size of numbers."""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

from homcheck.model import InputError, limits
from homcheck.model.digits import from_digits
from homcheck.model.errors import quote, suggest
from homcheck.model.question import Number
from homcheck.notation.scanner import NAME, Scanner
from homcheck.notation.spelling import lower_scripts, read_digits

Parameters: TypeAlias = Mapping[str, int | str]
Term: TypeAlias = Any
"""An int, a name or a `Call`. The grammar of constraints adds nodes of its own."""
_WORDS = r"(?:in|not|and|or|implies|iff|if|whenever|for|mod|covers)\b"
# What may follow digits with no * between: a bracket, a function, or a name of letters alone, as in 2i.
# Not after a space, or two constraints that ran together, `xi(a) = 1 xi(b) = 2`, would be read as one.
_FACTOR = rf"(?<=[0-9])(?:\(|(?!{_WORDS})[^\W\d_]+(?![^\W_]))"


@dataclass(frozen=True)
class Call:
    """One of the `OPERATIONS`, where `-` has one argument. Constraints have further functions."""

    function: str
    arguments: tuple[Term, ...]


def exact(number: Number) -> Number:
    """As an int, if it is a whole number."""
    return number.numerator if number.denominator == 1 else number


def bits_of(number: Number) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length() - 1


def _multiply(*factors: Number) -> Number:
    limits.NUMBER_BITS.check(sum(map(bits_of, factors)))
    return math.prod(factors)


def _floor_divide(dividend: Number, divisor: Number) -> int:
    limits.NUMBER_BITS.check(bits_of(dividend))
    if not divisor:
        raise InputError("division by zero", "Check the formula for every value of its parameters.")
    return dividend // divisor


def _divide(dividend: Number, divisor: Number) -> int:
    quotient = _floor_divide(dividend, divisor)
    if quotient * divisor != dividend:
        raise InputError("a division leaves a remainder", "Divide last, or write // to round down.")
    return quotient


def _remainder(dividend: Number, divisor: Number) -> Number:
    return dividend - divisor * _floor_divide(dividend, divisor)


def _ratio(dividend: Number, divisor: Number) -> Number:
    _floor_divide(dividend, divisor)
    return Fraction(dividend) / divisor


def _natural(number: Number, role: str) -> int:
    if number < 0 or number.denominator > 1:
        cause = f"{role} is {'negative' if number < 0 else 'no whole number'}"
        raise InputError(cause, "Check the formula for every value of its parameters.")
    return number.numerator


def _power(base: Number, exponent: Number) -> Number:
    times, larger = _natural(exponent, "an exponent"), max(abs(base.numerator), base.denominator)
    limits.NUMBER_BITS.check(times * (larger - 1).bit_length())
    return base**times


def _factorial(n: Number) -> int:
    limits.NUMBER_BITS.check(_natural(n, "the argument of factorial") * bits_of(n))
    return math.factorial(int(n))


def _binomial(n: Number, k: Number) -> int:
    if not 0 <= k <= (n := _natural(n, "the first argument of binomial")):
        return 0
    k = _natural(k, "the second argument of binomial")
    limits.NUMBER_BITS.check(min(k, n - k) * n.bit_length())
    return math.comb(n, k)


OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": lambda *terms: sum(terms),
    "-": operator.neg,
    "*": _multiply,
    "/": _divide,
    "ratio": _ratio,  # what / is among fractions
    "//": _floor_divide,
    "mod": _remainder,
    "^": _power,
    "min": lambda *terms: min(terms),
    "max": lambda *terms: max(terms),
    "abs": abs,
    "binomial": _binomial,
    "factorial": _factorial,
}
ARITY: dict[str, int | None] = {"min": None, "max": None, "abs": 1, "binomial": 2, "factorial": 1}
"""The functions that are called by name. None stands for any number of arguments."""


def evaluate(term: Term, values: Parameters) -> int:
    if isinstance(term, int):
        return term
    if isinstance(term, Call):
        return int(OPERATIONS[term.function](*[evaluate(argument, values) for argument in term.arguments]))
    value = values.get(term)
    if isinstance(value, int):
        return value
    if value is not None:
        raise InputError(f"the parameter {term} is {quote(value)}, where a number is needed", "Use a number.")
    fix = suggest(term, values) if values else "Write a number, or declare the name under `for`."
    raise InputError(f"unknown name {quote(term)}", fix)


class TermParser:
    """Precedence is Python's, with ^ for a power. The grammar of constraints extends `atom` and `call`."""

    def __init__(self, scanner: Scanner) -> None:
        self.scanner = scanner

    def term(self) -> Term:
        terms = [self._product()]
        while sign := self.scanner.take(r"[+-]"):
            terms.append(self._product() if sign == "+" else Call("-", (self._product(),)))
        return _joined("+", terms)

    def _product(self) -> Term:
        scanner = self.scanner
        factors, divisions = [self._factor()], 0
        while True:
            if scanner.peek(_FACTOR):
                if divisions or not isinstance(_unsigned(factors[-1]), int | Fraction):  # 1/2i, 2^2i
                    raise scanner.error("an operator", "Write * and brackets, as in (a/2)*i or a/(2*i).")
                factors.append(self._factor())
            elif not (symbol := scanner.take(r"[*×·⋅%]|//?|mod\b").lower()):
                return _joined("*", factors)
            elif symbol in ("*", "×", "·", "⋅"):
                factors.append(self._factor())
            else:
                limits.NESTING.check(divisions := divisions + 1)  # each puts the factors so far a level down
                factors = [Call(symbol.replace("%", "mod"), (_joined("*", factors), self._factor()))]

    def _factor(self) -> Term:
        if self.scanner.take("-"):
            with self.scanner.nested():
                return Call("-", (self._factor(),))
        base = self.atom()
        if self.scanner.take(r"\^|\*\*"):
            with self.scanner.nested():
                return Call("^", (base, self._factor()))
        return base

    def atom(self) -> Term:
        scanner = self.scanner
        if digits := scanner.take("[0-9]+"):
            return from_digits(digits)
        if bracket := scanner.take("[({]"):
            with scanner.nested():
                inner = self.term()
            scanner.expect(")" if bracket == "(" else "}")
            return inner
        name = scanner.take(NAME)
        if not name:
            raise scanner.error("a number", "Use integers, names, + - * and brackets.")
        return self.call(name) if scanner.take(r"\(") else name

    def call(self, name: str) -> Term:
        function = name.lower()
        if function not in ARITY:
            raise InputError(f"unknown function {quote(name)}", suggest(name, ARITY))
        with self.scanner.nested():
            arguments = [self.term()]
            while self.scanner.take(","):
                arguments.append(self.term())
        self.scanner.expect(")")
        if ARITY[function] not in (None, len(arguments)):
            raise InputError(f"{function} has {len(arguments)} arguments", f"Give it {ARITY[function]}.")
        return Call(function, tuple(arguments))


def _unsigned(term: Term) -> Term:
    return term.arguments[0] if isinstance(term, Call) and term.function == "-" else term


def _joined(function: str, terms: list[Term]) -> Term:
    return terms[0] if len(terms) == 1 else Call(function, tuple(terms))


@lru_cache(maxsize=256)
def _parse(text: str) -> Term:
    if (number := read_digits(text)) is not None:
        return number
    scanner = Scanner(lower_scripts(text))
    term = TermParser(scanner).term()
    scanner.finish("an operator", "Write a whole number in full, or a formula such as binomial(2*k, k).")
    return term


def calculate(text: str, parameters: Parameters) -> int:
    """The value of a number or a formula.

    >>> calculate("binomial(2*k + 1, k)", {"k": 3}), calculate("211 250", {})
    (35, 211250)
    """
    return evaluate(_parse(text), parameters)
