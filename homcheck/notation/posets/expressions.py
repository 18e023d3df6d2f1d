"""Poset expressions such as `dual(Lambda) x C(k+1)`.

expression = relations | factors, { ("+" | "⊕"), factors }
factors    = power, { "x", power }
power      = atom, { "^op" }, [ "^", number, { "^op" } ]
atom       = name | name, number | name, "(", arguments, ")" | "[", number, "]" | "(", expression, ")"
"""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import TypeVar

from homcheck.builders import coxeter, named, young
from homcheck.model import InputError
from homcheck.model.digits import from_digits, to_digits
from homcheck.model.errors import quote, warn
from homcheck.notation.arithmetic import Call, Parameters, TermParser, evaluate
from homcheck.notation.posets import plans
from homcheck.notation.posets.hints import (
    LONGEST,
    USUAL_FIX,
    Doubt,
    bare_number,
    joined,
    related_posets,
    unknown_word,
)
from homcheck.notation.posets.plans import Plan
from homcheck.notation.posets.relations import SIGN, end_of_relations, related_poset
from homcheck.notation.posets.words import FUNCTIONS, OPERATORS, SERIES, SMALL, without_fonts, without_latex
from homcheck.notation.scanner import NAME, Scanner
from homcheck.notation.spelling import lower_scripts

_T = TypeVar("_T")


def _any_of(words: Iterable[str]) -> str:
    """In any letter case of ASCII, the longest first."""
    ordered = sorted(words, key=len, reverse=True)
    return "|".join(
        f"(?a:{re.escape(word)})" if word.isascii() else f"(?-i:{word.upper()})" for word in ordered
    )


_ENDS = r"(?![^\Wx])"  # a name ends before anything but a letter or digit, or before the x of a product
# A lone n or v is more likely a parameter that was never declared than the poset N or V.
_SMALL = rf"[◇◊⋄♢]|(?:{_any_of(set(SMALL) - {'n', 'v'})}|(?-i:[NV])){_ENDS}"
_INDEXED = rf"(?:{_any_of(SERIES)})(?:_|(?=\s*[0-9(\[{{]))"
_FUNCTION = rf"(?:{_any_of(FUNCTIONS)})\s*\("
_OPPOSITE = rf"(?a:opp?|dual){_ENDS}|[*∗∂]"
_CLOSING = {"(": ")", "{": "}", "[": "]"}


class _Parser:
    def __init__(self, text: str, parameters: Parameters, posets: Mapping[str, Plan]) -> None:
        self.parameters, self.posets = parameters, posets
        self._has_relations = bool(SIGN.search(text))
        # Labels stay as they were typed.
        whole = self._has_relations and end_of_relations(text, 0) == len(text)
        self.scanner = Scanner(text if whole else lower_scripts(without_fonts(text, [*parameters, *posets])))

    def whole(self) -> Plan:
        scanner = self.scanner
        plan = self._expression()
        if not scanner.peek(r"\Z"):
            fix = "Join posets with an operator, and put brackets round a repeated power."
            error = scanner.error("x, + or ⊕", fix)
            before, after = scanner.text[: scanner.position].rstrip(), scanner.text[scanner.position :]
            raise Doubt.of(error.cause, fix, joined(before, after))
        return plan

    def _expression(self, relations: bool = True) -> Plan:
        scanner = self.scanner
        if relations and self._has_relations and (end := end_of_relations(scanner.text, scanner.position)):
            return self._relations(end)
        parts, kinds = [self._factors()], set()
        while symbol := scanner.take(r"\+\+|[+⊔⊎∐⊕]"):
            kinds.add(plans.ordinal_sum if symbol in ("++", "⊕") else plans.direct_sum)
            parts.append(self._factors())
        if len(kinds) > 1:
            raise InputError(
                f"+ and ⊕ are mixed in {quote(scanner.text)}", "Add brackets, as in (P + Q) ⊕ R."
            )
        return kinds.pop()(*parts) if kinds else parts[0]

    def _factors(self) -> Plan:
        factors = [self._power()]
        while self.scanner.take(r"[x×⨯✕*·⋅]"):
            factors.append(self._power())
        return plans.product(*factors) if len(factors) > 1 else factors[0]

    def _power(self) -> Plan:
        scanner = self.scanner
        start = scanner.skip_spaces()
        base = self._duals(self._atom())
        end = scanner.position
        if not scanner.take(r"\^|\*\*"):
            return base
        after = scanner.position
        try:
            exponent = self._number()
        except InputError as error:
            raise self._exponent_doubt(error, start, end, after) from None
        if exponent < 0:
            raise InputError(f"a negative power in {quote(scanner.text)}", "Use a number from 0 up.")
        return self._duals(plans.power(base, exponent))

    def _duals(self, plan: Plan) -> Plan:
        raised = rf"\^\s*(?:{_OPPOSITE}|[({{]\s*(?:{_OPPOSITE})\s*[)}}])|\*(?=\s*(?:[),+⊕×]|\Z))"
        while (mark := self.scanner.peek(raised)) and mark[0].strip("^(){} ") not in self.parameters:
            self.scanner.position = mark.end()
            plan = plans.dual(plan)
        return plan

    def _number(self) -> int:
        if digits := self.scanner.take("[0-9]+"):
            return from_digits(digits)
        if name := self._known_name(self.parameters):
            self.scanner.position += len(name)
            return evaluate(name, self.parameters)
        return evaluate(TermParser(self.scanner).atom(), self.parameters)

    def _formula(self) -> int:
        return evaluate(TermParser(self.scanner).term(), self.parameters)

    def _known_name(self, names: Mapping[str, object]) -> str:
        """The longest of the names that comes next and ends where a name can end."""
        word = match[0] if (match := self.scanner.peek(NAME)) else ""
        ends = [len(word), *reversed([x.start() for x in re.finditer("[xX]", word[:LONGEST])])]
        return next((word[:end] for end in ends if word[:end] in names), "")

    def _atom(self) -> Plan:
        scanner = self.scanner
        if bracket := scanner.take(r"[({]"):
            return self._listed(self._expression, 1, _CLOSING[bracket])[0]
        if scanner.take(r"\["):
            return plans.series("C", self._listed(self._formula, 1, "]")[0])
        start = scanner.position
        own = max(self._known_name(self.parameters), self._known_name(self.posets), key=len)
        built_in = scanner.peek(f"{_SMALL}|{_FUNCTION}")
        indexed = scanner.peek(rf"{_INDEXED}(?:\s*[0-9]+|\s*\()?")
        # A name of the user's wins, unless it is only the beginning of one that is built in.
        if own and all(len(own) >= len(match[0]) for match in (built_in, indexed) if match):
            scanner.position += len(own)
            return self._parameter(own, start) if own in self.parameters else self.posets[own]
        if word := scanner.take(_SMALL):
            return self._small(word, start)
        if word := scanner.take(_INDEXED):
            n = self._listed(self._formula, 1, "]")[0] if scanner.take(r"\[") else self._number()
            return plans.series(SERIES[word.rstrip("_").lower()], n)
        # D(12) is left to the hints, since its author means divisors or roots.
        if not scanner.peek(r"d\s*\(\s*[0-9]+\s*\)") and (word := scanner.take(_FUNCTION)):
            return self._function(FUNCTIONS[word.removesuffix("(").strip().lower()])
        raise self._unknown()

    def _listed(self, item: Callable[[], _T], count: int | None, closing: str = ")") -> list[_T]:
        """So many items, or any number from one up, with commas between them and the closing bracket."""
        with self.scanner.nested():
            items = [item()]
            while len(items) != count and self.scanner.take(","):
                items.append(item())
        self.scanner.expect(closing if count in (None, len(items)) else ",")
        return items

    def _small(self, word: str, start: int) -> Plan:
        if word.lower() == "diamond" and (size := self.scanner.peek(r"\(\s*([0-9]{1,9})\s*\)")):
            readings = [f"M({size[1]})", f"M({int(size[1]) - 2})"]
            raise self._doubt("Diamond has no size", USUAL_FIX, start, size.end(), readings)
        name = SMALL[word.lower()]
        return plans.built_in(name, named.SMALL[name].size, lambda: named.SMALL[name])

    def _function(self, name: str) -> Plan:
        if name in OPERATORS:
            apply, count = OPERATORS[name]
            # A comma between arguments could not be told from one between relations.
            return apply(*self._listed(lambda: self._expression(relations=count == 1), count))
        if name == "Roots":
            return self._roots()
        inner = self.scanner.take(r"\[")
        rows = self._listed(self._row, None, "]" if inner else ")")
        if inner:
            self.scanner.expect(")")
        size, build = (young.shape_size, young.shape) if name == "Shape" else (young.young_size, young.young)
        return plans.built_in(f"{name}({', '.join(map(to_digits, rows))})", size(rows), lambda: build(rows))

    def _row(self) -> int:
        """In print, the partition (3^2, 1) is (3, 3, 1)."""
        scanner = self.scanner
        start, bracketed = scanner.skip_spaces(), scanner.peek(r"\(")
        term = TermParser(scanner).term()
        if isinstance(term, Call) and term.function == "^" and not bracketed:
            power = quote(scanner.text[start : scanner.position].strip())
            fix = "Write each row, as in Shape(3, 3, 1), or put brackets round a power."
            warn(f"{power} is read as the length of one row, and not as several equal rows", fix)
        return evaluate(term, self.parameters)

    def _roots(self) -> Plan:
        scanner = self.scanner
        name = self._known_name(self.parameters)
        if isinstance(kind := self.parameters.get(name), str):
            scanner.position += len(name)
        else:
            kind = scanner.take(r"""(?a:[a-g])(?![^\W\d_])|'[A-G]'|"[A-G]\"""").strip("'\"")
        if not kind:
            raise scanner.error("a type from A to G", "Write the type and the rank, as in Roots(B, 3).")
        letter, rank = kind.upper(), self._formula() if scanner.take("[,_]") else self._number()
        scanner.expect(")")
        name, size = f"Roots({letter}, {to_digits(rank)})", coxeter.roots_size(letter, rank)
        return plans.built_in(name, size, lambda: coxeter.roots(letter, rank))

    def _parameter(self, name: str, start: int) -> Plan:
        value = self.parameters[name]
        if isinstance(value, int):
            cause, fix = f"the parameter {name} is a number, not a poset", f"For a chain, write C({name})."
            raise self._doubt(cause, fix, start, start + len(name), [f"C({name})", f"A({name})"])
        others = {key: number for key, number in self.parameters.items() if isinstance(number, int)}
        return plan_poset(value, others, self.posets)

    def _relations(self, end: int) -> Plan:
        start, self.scanner.position = self.scanner.position, end
        text = self.scanner.text[start:end].strip()
        labels = [label.strip() for label in SIGN.split(text)]
        posets = [label for label in labels if self._is_poset(label)]
        if posets and all(label in posets or label.isdecimal() for label in labels):
            cause = f"{quote(posets[0])} is a poset, where a point belongs"
            fix = "Put double quotes round a label that is also the name of a poset."
            raise self._doubt(cause, fix, start, end, related_posets(text))
        return Plan.of(related_poset(text))

    def _is_poset(self, label: str) -> bool:
        """Small letters, as in a1 < b1, are taken for labels."""
        if not re.match(r"[A-ZΛΠ◇\[]", label) or re.search("[\"']", label) or len(label) > LONGEST:
            return False
        with suppress(InputError):
            return bool(_Parser(label, self.parameters, self.posets).whole())
        return False

    def _doubt(self, cause: str, fix: str, start: int, end: int, others: Iterable[str]) -> Doubt:
        text = self.scanner.text
        return Doubt.of(cause, fix, [text[:start] + other + text[end:] for other in others])

    def _exponent_doubt(self, error: InputError, start: int, end: int, after: int) -> InputError:
        """Q^P is also written for the maps from P to Q, and P^d for the dual."""
        scanner, base = self.scanner, self.scanner.text[start:end].strip()
        scanner.position = after
        if scanner.take(r"d\b|\{d\}|'"):
            return self._doubt(error.cause, error.fix, start, scanner.position, [f"dual({base})"])
        with suppress(InputError):
            self._atom()
            exponent = scanner.text[after : scanner.position].strip()
            readings = [f"H({exponent}, {base})"]
            if size := re.fullmatch(r"[{(]?\[(.*)\][)}]?", exponent):
                readings.insert(0, f"{base}^({size[1]})")
            return self._doubt(
                f"the exponent {quote(exponent)} is no number", error.fix, start, scanner.position, readings
            )
        return error

    def _unknown(self) -> InputError:
        scanner, start = self.scanner, self.scanner.position
        if scanner.peek("[0-9]"):
            return bare_number(scanner.text, start, self.parameters)
        if scanner.take(r"posets\."):
            return self._doubt("Sage's catalogue is not known here", USUAL_FIX, start, scanner.position, [""])
        if not (word := scanner.take(NAME)):
            return scanner.error("a poset", USUAL_FIX)
        if scanner.peek(SIGN.pattern):
            cause = f"relations are mixed with other arguments in {quote(scanner.text)}"
            return InputError(cause, "Put brackets round them, as in H((a < b), C3).")
        numbers = [name for name, value in self.parameters.items() if isinstance(value, int)]
        posets = [*self.posets, *(name for name in self.parameters if name not in numbers)]
        return unknown_word(scanner.text, start, start + len(word), posets, numbers)


def plan_poset(text: str, parameters: Parameters, posets: Mapping[str, Plan]) -> Plan:
    def parse(text: str) -> Plan:
        return _Parser(without_latex(text), parameters, posets).whole()

    try:
        return parse(text)
    except Doubt as doubt:
        raise doubt.with_offers(parse) from None


def poset_name(text: str) -> str:
    """A name for a poset of the user's own. It may hide a small poset such as N, but not a chain."""
    if not re.fullmatch(NAME, text) or re.fullmatch(r"[ABC]_?[0-9]+|x", text):
        raise InputError(
            f"{quote(text)} cannot name a poset", "Use one word that is not built in, as Bowtie."
        )
    return text
