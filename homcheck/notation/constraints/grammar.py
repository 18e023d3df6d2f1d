"""The grammar of constraints. Every name stays a str here; `binding.py` says what it stands for.

constraints = expression, clauses, { ("," | ";"), expression, clauses }
clauses     = { "if", expression | "for", variables, "in", range | "for all", variables }
expression  = negation, { ("and" | "or" | "implies" | "iff"), negation }
negation    = "not", negation | term, { comparison, term }, [ [ "not" ], "in", set ]

A term is that of `arithmetic.py`, with further atoms: xi(…), labels, tuples, |…|, x[k] and aggregates.
"""

import itertools
import re
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from homcheck.model import InputError
from homcheck.model.errors import quote, suggest, warn
from homcheck.model.labels import parse_coordinate, parse_label
from homcheck.notation.arithmetic import Parameters, TermParser
from homcheck.notation.constraints.latex import without_latex
from homcheck.notation.constraints.names import PointNames
from homcheck.notation.constraints.syntax import (
    KEYWORDS,
    Aggregate,
    Apply,
    Binder,
    Call,
    Comparison,
    Connective,
    Constant,
    Index,
    Keyword,
    Membership,
    Node,
    Reference,
    Span,
    Tuple,
)
from homcheck.notation.scanner import NAME, QUOTED, Scanner

MAP_NAMES = ("xi", "ξ", "𝜉", "f")
_MAP = f"(?:{'|'.join(MAP_NAMES)})"
_Connective = Literal["iff", "implies", "or", "and"]
_LOOSEST_FIRST: tuple[_Connective, ...] = ("iff", "implies", "or", "and")
_CONNECTIVE = r"(?P<iff>iff\b|<=>|[⇔⟺])|(?P<implies>implies\b|=>|[⇒⟹])|(?P<or>or\b)|(?P<and>and\b)"
_SYMBOLS = {"==": "=", "≠": "!=", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">="}
_COMPARISON = r"(?!<=>|=>)(?:[=!<>]=|[=<>≠≤≥⩽⩾]|covers\b)"
_IN = r"(?a:in)\b|∈"
_DOTS = r"\.\.\.|…"
_SYNONYMS = {"onto": "surjective"}
_AGGREGATES = ("sum", "count", "any", "all", "min", "max")
_FUNCTIONS = ("xi", "join", "meet", "rank", "abs", "binomial", "factorial", *_AGGREGATES)
_VARIABLE = rf"(?!(?:{'|'.join([*KEYWORDS, *_SYNONYMS])}|for|if)\b){NAME}"
_PATTERN = rf"(?:{_VARIABLE}\b|\(\s*{NAME}(?:\s*,\s*{NAME})+\s*\))"
# Any other comma after a `for` begins the next constraint.
_COMMA_BEFORE_VARIABLE = rf",(?=\s*{_PATTERN}\s*(?:[,;)]|{_IN}|(?:for|if)\b|\Z))"
_COMMA_BEFORE_RANGE = rf",(?=\s*{_PATTERN}(?:\s*,\s*{_PATTERN})*\s*(?:{_IN}))"
_RANGE_FIX = "Write `for x in points`, `for i in 1..3` or `for all i`."
_BRACKET_OR_COMMA = re.compile(r"[][(){},]")


class Part(NamedTuple):
    """One of the constraints of a text, and the comma or semicolon after it."""

    constraint: Aggregate
    separator: str


@dataclass(frozen=True)
class MapsText:
    """The range maps(poset, target, constraints), not yet read."""

    poset: str
    target: str
    constraints: str


class Grammar(TermParser):
    def __init__(
        self, text: str, parameters: Parameters, points: PointNames, values: PointNames, name: str = ""
    ) -> None:
        """`name` is what the map is called, if not xi."""
        self.parameters, self.points, self.map = parameters, points, f"(?-i:{name})" if name else _MAP
        self.labels = points.vocabulary | values.vocabulary if values.vocabulary else points.vocabulary
        super().__init__(Scanner(without_latex(text, self.labels)))
        # Outside xi(…), only a stated variable can be compared with a point; elsewhere {1} is the number 1.
        self.bare = self.labels if re.search(r"\bfor\b|∀", self.scanner.text) else values.vocabulary

    def constraints(self) -> list[Part]:
        parts: list[Part] = []
        while not parts or (parts[-1].separator and not self.scanner.peek(r"\Z")):
            body = self._formula(self.expression())
            parts.append(Part(Aggregate("all", body, *self._clauses()), self.scanner.take("[,;]")))
        self.finish()
        return parts

    def finish(self) -> None:
        fix = "Join conditions with `and` or `or`, and constraints with a semicolon."
        self.scanner.finish("the end", fix)

    def expression(self) -> Node:
        """A formula or a term. Brackets can hold either, so one grammar reads both."""
        scanner, operands, words = self.scanner, [self._negation()], list[Any]()
        with ExitStack() as levels:
            while word := scanner.peek(_CONNECTIVE):
                operands[-1] = self._formula(operands[-1])
                scanner.position = word.end()
                if word["implies"] or word["iff"]:  # what follows lies one level deeper in the tree
                    levels.enter_context(scanner.nested())
                words.append(word.lastgroup)
                operands.append(self._formula(self._negation()))
        if words.count("iff") > 1:
            warn(
                f"the chain of `iff` in {quote(scanner.text)} does not say that all are equivalent",
                "Write `(A iff B) and (B iff C)` for that, or `A iff (B iff C)` for what is counted now.",
            )
        return _grouped(operands, words)

    def _negation(self) -> Node:
        scanner = self.scanner
        # A label or a parameter may be called `not`.
        word = scanner.peek(rf"not\b(?!\s*(?:{_COMPARISON}|{_IN}))|¬")
        if word and word[0] not in self.parameters:
            scanner.position = word.end()
            with scanner.nested():
                return Connective("not", (self._formula(self._negation()),))
        links: list[Node] = []
        left: Node = self.term()
        while symbol := scanner.take(_COMPARISON).lower():
            right, relation = self.term(), _SYMBOLS.get(symbol, symbol)
            links.append(Comparison(relation, left, right))  # type: ignore[arg-type]
            left = right
        if symbol := scanner.take(rf"(?a:not\s+)?(?:{_IN})|∉").lower():
            links.append(Membership(left, self._set(), negated=symbol.startswith(("not", "∉"))))
        if len(links) > 1:
            return Connective("and", tuple(links), chained=True)
        return links[0] if links else left

    def _formula(self, node: Node) -> Node:
        """The node that has just been read, where a condition is needed and a term will not do."""
        if isinstance(node, Comparison | Membership | Connective | Keyword):
            return node
        if isinstance(node, Aggregate) and node.function in ("any", "all"):
            return node
        if isinstance(node, str):
            if (word := _SYNONYMS.get(node.lower(), node.lower())) in KEYWORDS:
                return Keyword(word)
            if len(node) > 1 and node not in self.labels and self.scanner.peek(r"[,;]|(?:and|or)\b|\Z"):
                raise InputError(f"unknown constraint {quote(node)}", suggest(node, KEYWORDS))
        if self.scanner.peek("=>"):
            raise self.scanner.error("a comparison", "Write >= to compare, or a comparison before `implies`.")
        fix = "Use =, !=, <, <=, >, >= or in {…}, and a whole comparison on each side of `and` and `or`."
        raise self.scanner.error("a comparison", fix)

    def _set(self) -> tuple[Node | Span, ...]:
        scanner = self.scanner
        if pair := scanner.peek(r"[\[(]([^][(),]+),([^][(),]+)[\])](?!\s*\.\.)"):
            low, high = pair[1].strip(), pair[2].strip()
            raise InputError(
                f"{quote(pair[0])} can be two values or an interval",
                f"Write {{{low}, {high}}} for the two, or {low}..{high} for all from one to the other.",
            )
        if not scanner.take(r"\{"):
            if scanner.peek(r"\[") or not isinstance(span := self._item(), Span):
                raise scanner.error("a set", "Write one as {1, 3} or as 1..3.")
            return (span,)
        items: list[Node | Span] = []
        while not scanner.take(r"\}"):
            if items:
                scanner.expect(",")
            if items and scanner.take(rf"(?:{_DOTS})\s*,"):
                first, *others = items
                consecutive = isinstance(first, int) and others == [*range(first + 1, first + len(items))]
                if isinstance(first, Span) or (others and not consecutive):
                    raise scanner.error("steps of 1 before the dots", "List the members, or write low..high.")
                items = [Span(first, self.term())]
            else:
                items.append(self._item())
        return tuple(items)

    def _item(self) -> Node | Span:
        low: Node = self.term()
        return Span(low, self.term()) if self.scanner.take(r"\.\.\.?|…") else low

    def _clauses(self) -> tuple[tuple[Binder, ...], tuple[Node, ...]]:
        """Any number of `for …` and `if …`. A variable with no range is over the coordinates."""
        scanner, binders, guards = self.scanner, list[Binder](), list[Node]()
        while word := scanner.take(r"(?:,\s*)?(?:if\b|whenever\b|for(?:\s*all|\s+each|\s+every)?\b|∀)"):
            word = word.lstrip(", ").lower()
            if word in ("if", "whenever"):
                guards.append(self._formula(self.expression()))
                continue
            while True:
                start, patterns = scanner.position, self._patterns()
                if scanner.take(_IN):
                    over = self._range()
                    binders += [Binder(names, over) for names in patterns]
                    if scanner.take(_COMMA_BEFORE_RANGE):
                        continue
                elif word == "for":
                    raise scanner.error(
                        "`in`", f"{_RANGE_FIX} Inside [ ], quote a constraint that has commas."
                    )
                else:
                    binders += [Binder((name,), "coordinates") for names in patterns for name in names]
                    if len(patterns) == 1 and scanner.peek(_COMPARISON):  # for all i < j
                        scanner.position = start
                        guards.append(self._formula(self.expression()))
                break
        return tuple(binders), tuple(guards)

    def _patterns(self) -> list[tuple[str, ...]]:
        """The variables of `for x, (i,j)`: the names of each."""
        patterns, scanner = list[tuple[str, ...]](), self.scanner
        while not patterns or scanner.take(_COMMA_BEFORE_VARIABLE):
            if not (pattern := scanner.take(_PATTERN)):
                raise scanner.error("a variable", _RANGE_FIX)
            patterns.append(tuple(re.findall(NAME, pattern)))
        return patterns

    def _range(self) -> Any:
        if self.scanner.take(r"maps\s*\("):
            return self._maps()
        if word := self.scanner.take(r"(?:points|values)\b(?!\s*[-+*/.…])"):
            return word.lower()
        if self.scanner.peek(rf"{NAME}\b\s*(?:[,;)]|(?:for|if)\b|\Z)"):
            raise self.scanner.error("a range", "Write `points`, `values`, 1..3 or {1, 3}.")
        return self._set()

    def _maps(self) -> MapsText:
        scanner, pieces, start = self.scanner, [], self.scanner.position
        while (end := _outside_brackets(scanner.text, start, ",)")) is not None:
            pieces.append(scanner.text[start:end])
            start = end + 1
            if scanner.text[end] == ")":
                break
        if end is None or len(pieces) < 2:
            raise scanner.error("a poset and a target", "Write it as in maps(C3 x C3, 3, commutative).")
        scanner.position = start
        return MapsText(pieces[0].strip(), pieces[1].strip(), ",".join(pieces[2:]).strip())

    def atom(self) -> Node:
        node = self._primary()
        if self.scanner.take(r"\["):
            with self.scanner.nested():
                node = Index(node, self.term())
            self.scanner.expect("]")
        if sign := self.scanner.take("[∨∧]"):
            logic, lattice = ("or", "join") if sign == "∨" else ("and", "meet")
            raise InputError(f"{sign} has two meanings", f"Write `{logic}`, or {lattice}(x, y).")
        return node

    def _primary(self) -> Node:
        scanner = self.scanner
        if quoted := scanner.take(QUOTED):
            return Constant(parse_label(quoted[1:-1]))
        if self.bare and (label := self._bare_label()):
            return label
        if opening := scanner.take(rf"{self.map}\s*(?:[\[(]|_\s*\{{)"):
            with scanner.nested():
                return self._reference({"(": ")", "[": "]", "{": "}"}[opening[-1]])
        if scanner.take(r"\|"):
            with scanner.nested():
                inner = self.term()
            scanner.expect("|")
            return Call("abs", (inner,))
        if scanner.take(r"\(\s*\)"):
            return Tuple(())
        if scanner.take(r"\("):
            with scanner.nested():
                parts = [self.expression()]
                binders, guards = self._clauses()
                if binders or guards:
                    parts = [Aggregate("all", self._formula(parts[0]), binders, guards)]
                else:
                    while scanner.take(","):
                        parts.append(self.term())
            scanner.expect(")")
            return Tuple(tuple(parts)) if len(parts) > 1 else parts[0]
        node: Node = super().atom()
        return node

    def _bare_label(self) -> Node | None:
        """A label that is no name, such as {a,b}, 010 or a'."""
        scanner = self.scanner
        if not scanner.peek(r"\{"):
            match = scanner.peek(r"[^\s,;()\[\]{}=<>!≠≤≥|]+")
            return self._label(match.end()) if match and not re.fullmatch(NAME, match[0]) else None
        depth = 0
        for mark in re.compile("[{}]").finditer(scanner.text, scanner.position):
            if not (depth := depth + (1 if mark[0] == "{" else -1)):
                return self._label(mark.end())
        return None

    def _label(self, end: int) -> Node | None:
        """Take the text up to `end` if it is a label. A name stays a str, since a `for` may hide it."""
        word = self.scanner.text[self.scanner.position : end].strip()
        if word not in self.labels and word[:1] == "{":
            word = word.replace(" ", "")
        if word not in self.labels:
            return None
        self.scanner.position = end
        return word if re.fullmatch(NAME, word) else Constant(word)

    def call(self, name: str) -> Node:
        function, scanner = name.lower(), self.scanner
        if function in MAP_NAMES:  # which is the map itself anywhere but inside maps(…)
            fix = "Put conditions on both maps outside, as in any(xi(1) = T(1) for T in maps(C2, 2))."
            raise InputError(f"the constraints inside maps(…) cannot mention {name}", fix)
        if function not in _FUNCTIONS:
            if re.search(rf"\b{name}\b[\w\s,]*(?:\bin|∈)\s*(?i:maps)\b", scanner.text):
                with scanner.nested():
                    return Apply(name, self._reference(")").arguments)
            raise InputError(f"unknown function {quote(name)}", suggest(name, _FUNCTIONS))
        if function in ("abs", "binomial", "factorial"):
            node: Node = super().call(name)
            return node
        with scanner.nested():
            arguments = [self.expression()]
            binders, guards = self._clauses() if function in _AGGREGATES else ((), ())
            while not binders and function in ("min", "max", "join", "meet") and scanner.take(","):
                arguments.append(self.term())
        if not binders and (guards or function in ("sum", "count", "any", "all")):
            raise scanner.error("`for`", f"Write it as in {function}(… for x in points).")
        body = self._formula(arguments[0]) if function in ("count", "any", "all") else arguments[0]
        scanner.expect(")")
        kind: Any = function
        return Aggregate(kind, body, binders, guards) if binders else Call(function, tuple(arguments))

    def _reference(self, closing: str) -> Reference:
        arguments = self._arguments(closing)
        if None not in arguments:
            return Reference(tuple(argument for argument in arguments if argument is not None))
        if len(filling := tuple({argument for argument in arguments if argument is not None})) != 1:
            raise InputError("… stands for one repeated coordinate", "Write it as in xi(i,…,i).")
        if arguments[0] is None or arguments[-1] is None:
            warn(
                f"in {quote(self.scanner.text)}, … repeats one coordinate, and does not stand for any others",
                "Write xi(i,…,i) to repeat i, or a variable for each other coordinate.",
            )
        return Reference(filling, repeated=True)

    def _arguments(self, closing: str) -> list[Node | None]:
        """None stands for the dots."""
        scanner = self.scanner
        if scanner.take(re.escape(closing)):
            return []
        arguments: list[Node | None]
        if (label := self._point_label(stops=closing)) is not None:
            arguments = [label]
        elif scanner.peek(rf"\((?:[^()]*,[^()]*)?\)\s*{re.escape(closing)}"):  # xi((1,2)) is xi(1,2)
            scanner.expect("(")
            arguments = self._arguments(")")
        else:
            arguments = [self._coordinate(closing)]
            while scanner.take(","):
                arguments.append(self._coordinate(closing))
        scanner.expect(closing)
        return arguments

    def _coordinate(self, closing: str) -> Node | None:
        if (label := self._point_label(stops="," + closing)) is not None:
            return label
        if self.scanner.take(_DOTS):
            return None
        if quoted := self.scanner.take(QUOTED):
            word = quoted[1:-1]
            return Constant(parse_coordinate(word) if word in self.labels else parse_label(word))
        if numeral := self.scanner.take(r"(?:0[0-9]+|[0-9]+\.[0-9]+)(?=\s*[],)}])"):
            return Constant(numeral)  # 010 is a label or nothing, never 10
        node: Node = self.term()
        return node

    def _point_label(self, stops: str) -> Node | None:
        """The text up to the next stop outside brackets, if it is a word of some point."""
        scanner, known = self.scanner, self.points.vocabulary
        if (end := _outside_brackets(scanner.text, scanner.position, stops)) is None:
            return None
        word = scanner.text[scanner.position : end].strip()
        return self._label(end) if word in known or word.replace(" ", "") in known else None


def _outside_brackets(text: str, start: int, stops: str) -> int | None:
    """The first place from `start` on, outside inner brackets, that has one of the marks `stops`."""
    depth = 0
    for mark in _BRACKET_OR_COMMA.finditer(text, start):
        if depth <= 0 and mark[0] in stops:
            return mark.start()
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
    return None


def _grouped(operands: list[Node], words: list[_Connective]) -> Node:
    """The tree of operands that have these words between them. `implies` and `iff` group to the right."""
    if not words:
        return operands[0]
    loosest = min(words, key=_LOOSEST_FIRST.index)
    cuts = [place for place, word in enumerate(words) if word == loosest]
    bounds = itertools.pairwise([-1, *(cuts if loosest in ("and", "or") else cuts[:1]), len(words)])
    return Connective(loosest, tuple(_grouped(operands[a + 1 : b + 1], words[a + 1 : b]) for a, b in bounds))
