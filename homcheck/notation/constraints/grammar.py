"""The grammar of constraints. Every name stays a str here; `binding.py` says what it stands for."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

from homcheck.model import InputError
from homcheck.model.errors import quote, suggest
from homcheck.model.labels import parse_coordinate, parse_label
from homcheck.notation.arithmetic import Parameters, TermParser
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
from homcheck.notation.scanner import NAME, Scanner

_MAP = r"(?:xi|ξ|𝜉|f)"
_SYMBOLS = {"==": "=", "≠": "!=", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">="}
_COMPARISON = r"(?!<=>|=>)(?:[=!<>]=|[=<>≠≤≥⩽⩾]|covers\b)"
_IN = r"(?a:in)\b|∈"
_QUOTED = r""""[^"]*"|'[^']*'"""
_DOTS = r"\.\.\.|…"
_SYNONYMS = {"onto": "surjective"}
_AGGREGATES = ("sum", "count", "any", "all", "min", "max")
_FUNCTIONS = ("xi", "join", "meet", "rank", "abs", "binomial", "factorial", *_AGGREGATES)
_VARIABLE = rf"(?!(?:{'|'.join([*KEYWORDS, *_SYNONYMS])}|for|if)\b){NAME}"
_PATTERN = rf"(?:{_VARIABLE}\b|\(\s*{NAME}(?:\s*,\s*{NAME})+\s*\))"
_LATEX = {
    **{word: word for word in ("xi", "min", "max", "top", "implies", "iff", "mod")},
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("ldots", "dots", "cdots"), "…"),
    **dict.fromkeys(("left", "right", "quad", "qquad", ",", ";", "!", " "), ""),
    **dict.fromkeys(("lvert", "rvert", "vert"), "|"),
    "ne": "!=",
    "neq": "!=",
    "lt": "<",
    "gt": ">",
    "in": "∈",
    "notin": "∉",
    "cdot": "*",
    "times": "*",
    "forall": "∀",
    "bot": "bottom",
    "neg": "¬",
    "lnot": "¬",
    "land": "and",
    "lor": "or",
    "bmod": "mod",
    "Rightarrow": "⇒",
    "Leftrightarrow": "⇔",
    "vee": "∨",
    "wedge": "∧",
    "{": "{",
    "}": "}",
}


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


def _without_latex(text: str, labels: Collection[str]) -> str:
    """Quoted text and labels stay as they are."""
    if "\\" not in text and "$" not in text:
        return text
    kept = sorted((word for word in labels if re.search(r"[\\$]", word) and word in text), key=len)[::-1]

    def spell(match: re.Match[str]) -> str:
        if match["kept"]:
            return match[0]
        if match["command"] in ("xi", "min", "max", "left") and text[match.start() - 1].isdigit():  # 2\xi(a)
            return _LATEX[match["command"]]
        return f" {_LATEX.get(match['command'], match[0]) if match['command'] else match['text'] or ''} "

    pattern = rf"(?P<kept>{'|'.join([*map(re.escape, kept), _QUOTED])})|\$|\\[()]"
    pattern += r"|\\(?:text|mathrm|operatorname)\{(?P<text>[^{}]*)\}|\\(?P<command>[a-zA-Z]+|.)"
    return re.sub(pattern, spell, text).strip()


class Grammar(TermParser):
    def __init__(
        self, text: str, parameters: Parameters, points: PointNames, values: PointNames, name: str = ""
    ) -> None:
        """`name` is what the map is called, if not xi."""
        self.parameters, self.points, self.map = parameters, points, f"(?-i:{name})" if name else _MAP
        self.labels = points.vocabulary | values.vocabulary if values.vocabulary else points.vocabulary
        super().__init__(Scanner(_without_latex(text, self.labels)))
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
        left = self._joined("or")
        if arrow := self.scanner.peek(r"implies\b|iff\b|<=>|=>|[⇒⟹⇔⟺]"):
            sides, word = [self._formula(left)], arrow[0].lower()
            self.scanner.position = arrow.end()
            with self.scanner.nested():
                sides.append(self._formula(self.expression()))
            return Connective("iff" if word in ("iff", "<=>", "⇔", "⟺") else "implies", tuple(sides))
        return left

    def _joined(self, word: Any) -> Node:
        parts: list[Node] = []
        while not parts or self.scanner.take(rf"{word}\b"):
            parts.append(self._joined("and") if word == "or" else self._negation())
            if len(parts) > 1 or self.scanner.peek(rf"{word}\b"):
                parts[-1] = self._formula(parts[-1])
        return Connective(word, tuple(parts)) if len(parts) > 1 else parts[0]

    def _negation(self) -> Node:
        scanner = self.scanner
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
        if symbol := scanner.take(rf"(?a:not\s+)?(?:{_IN})|∉"):
            links.append(Membership(left, self._set(), symbol[0] in "nN∉"))
        if len(links) > 1:
            return Connective("and", tuple(links), chained=True)
        return links[0] if links else left

    def _formula(self, node: Node) -> Node:
        if isinstance(node, Comparison | Membership | Connective):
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
                    if scanner.take(rf",(?=\s*{_PATTERN}(?:\s*,\s*{_PATTERN})*\s*(?:{_IN}))"):
                        continue
                elif word == "for":
                    fix = "Write `for x in points`, `for i in 1..3` or `for all i`."
                    raise scanner.error("`in`", fix + " Inside [ ], quote a constraint that has commas.")
                else:
                    binders += [Binder((name,), "coordinates") for names in patterns for name in names]
                    if len(patterns) == 1 and scanner.peek(_COMPARISON):  # for all i < j
                        scanner.position = start
                        guards.append(self._formula(self.expression()))
                break
        return tuple(binders), tuple(guards)

    def _patterns(self) -> list[tuple[str, ...]]:
        patterns, scanner = list[tuple[str, ...]](), self.scanner
        while not patterns or scanner.take(rf",(?=\s*{_PATTERN}\s*(?:[,;)]|{_IN}|(?:for|if)\b|\Z))"):
            if not (pattern := scanner.take(_PATTERN)):
                raise scanner.error("a variable", "Write `for x in points`, `for i in 1..3` or `for all i`.")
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
        scanner, depth, cuts = self.scanner, 0, [self.scanner.position - 1]
        for mark in re.compile(r"[][(){},]").finditer(scanner.text, scanner.position):
            if not depth and mark[0] in ",)":
                cuts.append(mark.start())
                if mark[0] == ")" and len(cuts) > 2:
                    scanner.position, (start, second, third) = mark.end(), cuts[:3]
                    bounds = (start, second), (second, third), (third, mark.start())
                    return MapsText(*(scanner.text[a + 1 : b].strip() for a, b in bounds))
            depth += (mark[0] in "([{") - (mark[0] in ")]}")
        raise scanner.error("a poset and a target", "Write it as in maps(C3 x C3, 3, commutative).")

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
        if quoted := scanner.take(_QUOTED):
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
                if clauses := any(closing := self._clauses()):
                    parts = [Aggregate("all", self._formula(parts[0]), *closing)]
                while not clauses and scanner.take(","):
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
        word = self.scanner.text[self.scanner.position : end].strip()
        if word not in self.labels and word[:1] == "{":
            word = word.replace(" ", "")
        if word not in self.labels:
            return None
        self.scanner.position = end
        return word if re.fullmatch(NAME, word) else Constant(word)

    def call(self, name: str) -> Node:
        function, scanner = name.lower(), self.scanner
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
        if quoted := self.scanner.take(_QUOTED):
            word = quoted[1:-1]
            return Constant(parse_coordinate(word) if word in self.labels else parse_label(word))
        if numeral := self.scanner.take(r"(?:0[0-9]+|[0-9]+\.[0-9]+)(?=\s*[],)}])"):
            return Constant(numeral)  # 010 is a label or nothing, never 10
        node: Node = self.term()
        return node

    def _point_label(self, stops: str) -> Node | None:
        """The text up to the next stop outside brackets, if it is a word of some point."""
        scanner, depth = self.scanner, 0
        for mark in re.compile(r"[][(){},]").finditer(scanner.text, scanner.position):
            if depth <= 0 and mark[0] in stops:
                word = scanner.text[scanner.position : mark.start()].strip()
                known = word in self.points.vocabulary or word.replace(" ", "") in self.points.vocabulary
                return self._label(mark.start()) if known else None
            depth += (mark[0] in "([{") - (mark[0] in ")]}")
        return None
