"""The value of `expect`: read from a case file, and written into one."""

import json
import re
from collections.abc import Sequence
from fractions import Fraction

from homcheck.casefiles.case import Case
from homcheck.casefiles.fields import entries_of, items_of, text_of
from homcheck.casefiles.nodes import Node
from homcheck.model import InputError
from homcheck.model.digits import from_digits, to_digits
from homcheck.model.errors import collecting, located, quote, suggest
from homcheck.model.question import Answer, Number, Table, number_text
from homcheck.notation.arithmetic import Parameters, calculate
from homcheck.questions.polynomial import through

_POSITIVE = "0*[1-9][0-9]*"
_POWER = r"m(?:\^[0-9]{1,4})?"
_TERM = rf"(?:[0-9]+(?:/{_POSITIVE})?(?:\*?{_POWER})?|{_POWER})"  # such as 3, 1/2*m^2, 4m or m^3


def takes_list(cases: Sequence[Case]) -> bool:
    """Whether the entry of these cases has a list of answers, even if it is a list of one."""
    return len(cases) > 1 or bool(cases[0].parameters)


def expected_nodes(node: Node, cases: Sequence[Case]) -> list[Node]:
    """A node for each case of an entry: one for all, or a list that may be written in rows."""
    if cases[0].asked.ask != "polynomial":
        nodes = [value for row in items_of(node) for value in items_of(row)]
    elif takes_list(cases):
        nodes = items_of(node)
    else:
        return [node]  # a list holds its coefficients
    if node.kind == "list" and len(nodes) != len(cases):
        raise InputError(
            f"`expect` lists {len(nodes)} values for {len(cases)} cases",
            "Give one for each; inside [ ], write numbers without commas.",
        )
    return nodes * (len(cases) // len(nodes))


def read_expected(node: Node, case: Case, named: bool) -> Answer:
    """With `named`, the entries of a table may have names, which only the built problem can tell."""
    if case.asked.ask == "polynomial":
        return _polynomial(node, case)
    if not case.asked.wants_table:
        if node.kind == "mapping":
            raise InputError(
                "`expect` is a table, and the answer is one number", "Add `by`, or give the number."
            )
        return _count(node, case.parameters)
    with collecting():  # the case warns again when it is selected
        names = {_squeezed(name): key for key, name in case.posed.names.items()} if named else {}
    entries: dict[int, int] = {}
    for text, key_node, value in entries_of(node, "`expect` of a table", "{0: 1, 1: 3}, with every entry"):
        with located(case.file, key_node.line):
            if names and _squeezed(text) not in names:
                raise InputError(f"the table has no entry {quote(text)}", suggest(text, names))
            key = names[_squeezed(text)] if names else calculate(text, case.parameters)
            if key in entries:
                raise InputError(f"the entry {quote(text)} is repeated", "Give it once.")
            entries[key] = _count(value, case.parameters)
    return Table(entries)


def expected_text(answer: Answer, case: Case) -> str:
    if isinstance(answer, int):
        return to_digits(answer)
    entries = (f"{_as_key(case.key_text(key))}: {number_text(count)}" for key, count in answer.items())
    return f"{{{', '.join(entries)}}}"


def _as_key(text: str) -> str:
    return text if re.fullmatch(r"-?\w+", text, re.ASCII) else json.dumps(text, ensure_ascii=False)


def _squeezed(name: str) -> str:
    return re.sub(r"\s*([,(){}])\s*", r"\1", name)


def _count(node: Node, parameters: Parameters) -> int:
    if (number := calculate(text_of(node, "`expect`"), parameters)) < 0:
        raise InputError("`expect` is negative", "A count is 0 or more.")
    return number


def _fraction(node: Node, parameters: Parameters) -> Number:
    text = text_of(node, "a coefficient")
    if match := re.fullmatch(rf"(-?\w+|-?\([^()]*\))\s*/\s*({_POSITIVE})", text):
        return Fraction(calculate(match[1], parameters), from_digits(match[2]))
    return calculate(text, parameters)


def _polynomial(node: Node, case: Case) -> Table:
    """Coefficients from m^0 up, or by power, or a polynomial in m."""
    if node.kind == "list":
        return Table(enumerate(_fraction(item, case.parameters) for item in node.children))
    if node.kind == "mapping":
        entries = entries_of(node, "`expect`", "{1: 1/2, 2: 1/2}")
        terms = {
            calculate(power, case.parameters): _fraction(value, case.parameters)
            for power, _, value in entries
        }
        if len(terms) < len(entries) or min(terms, default=0) < 0:
            raise InputError("a power in `expect` is repeated or negative", "Give each power from 0 up once.")
        return Table(terms)
    text = text_of(node, "`expect`")
    if "m" in case.parameters and re.search(r"(?<![a-zA-Z])m(?![a-zA-Z])", text):
        raise InputError("m is both a parameter and the polynomial's variable", "Rename the parameter.")
    if re.fullmatch(rf"-?{_TERM}([+-]{_TERM})*", printed := re.sub(r"\s*([-+*/^])\s*", r"\1", text)):
        return _sum_of_terms(printed)
    # Any other formula is known by its values. Those beyond the first size + 1 test that it is a polynomial.
    values = [calculate(text, {**case.parameters, "m": m}) for m in range(1, 2 * case.size + 4)]
    if (fitted := through(case.size, values)) is None:
        cause = f"`expect` is no polynomial in m of degree at most {case.size}"
        raise InputError(cause, "Write one such as m*(m + 1)/2, or list the coefficients from m^0 up.")
    return fitted


def _sum_of_terms(text: str) -> Table:
    """A polynomial as it is printed, whose terms need not be integers one by one."""
    sums: dict[int, Number] = {}
    for sign, term in re.findall(rf"(-?)({_TERM})", text):
        coefficient, variable, power = term.partition("m")
        top, _, bottom = coefficient.removesuffix("*").partition("/")
        degree = int(power.removeprefix("^") or 1) if variable else 0
        value = Fraction(from_digits(top or "1"), from_digits(bottom or "1"))
        sums[degree] = sums.get(degree, 0) + (-value if sign else value)
    return Table(sums)
