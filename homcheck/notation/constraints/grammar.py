"""The grammar of constraints. It knows no poset and no parameter, so every name stays a name.

constraints = expression, clauses, { ("," | ";"), expression, clauses }
clauses     = { "if", expression | "for", variables, "in", range | "for all", variables }
expression  = negation, { ("and" | "or" | "implies" | "iff"), negation }
negation    = "not", negation | term, { comparison, term }, [ [ "not" ], "in", range ]

A term is that of `arithmetic.py`, with further atoms: xi(…), labels, tuples, |…|, x[k] and aggregates.
Where people would group the same signs in two ways, the grammar takes one and warns.
"""

import itertools
import re
from contextlib import ExitStack
from fractions import Fraction

from homcheck.model import InputError
from homcheck.model.errors import quote, suggest
from homcheck.notation.arithmetic import ARITY, TermParser
from homcheck.notation.constraints import syntax
from homcheck.notation.constraints.lexing import QUOTED, outside_brackets
from homcheck.notation.constraints.syntax import KEYWORDS, Call, Closed, For, MapsText, Syntax, is_call
from homcheck.notation.scanner import NAME, Scanner

_LOOSEST_FIRST = ("iff", "implies", "or", "and")
_CONNECTIVE = r"(?P<iff>iff\b|<=>|[⇔⟺])|(?P<implies>implies\b|=>|[⇒⟹])|(?P<or>or\b)|(?P<and>and\b)"
_SYMBOLS = {"==": "=", "≠": "!=", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">="}
_COMPARISON = r"(?!<=>|=>)(?:[=!<>]=|[=<>≠≤≥⩽⩾]|covers\b)"
_IN = r"(?a:in)\b|∈"
_DOTS = r"\.\.\.|…"
_SYNONYMS = {"onto": "surjective"}
_AGGREGATES = ("sum", "count", "any", "all", "min", "max")
FUNCTIONS = ("xi", "join", "meet", "rank", "abs", "binomial", "factorial", *_AGGREGATES)
_VARIABLE = rf"(?!(?:{'|'.join([*KEYWORDS, *_SYNONYMS])}|for|if)\b){NAME}"
_PATTERN = rf"(?:{_VARIABLE}\b|\(\s*{NAME}(?:\s*,\s*{NAME})+\s*\))"
# Any other comma after a `for` begins the next constraint.
_COMMA_BEFORE_VARIABLE = rf",(?=\s*{_PATTERN}\s*(?:[,;)]|{_IN}|(?:for|if)\b|\Z))"
_COMMA_BEFORE_RANGE = rf",(?=\s*{_PATTERN}(?:\s*,\s*{_PATTERN})*\s*(?:{_IN}))"
_RANGE_FIX = "Write `for x in points`, `for i in 1..3` or `for all i`."


class Grammar(TermParser):
    def __init__(self, text: str, map_name: str = "") -> None:
        """`map_name` is what the map is called, if not xi."""
        super().__init__(Scanner(text))
        self._map = f"(?-i:{map_name})" if map_name else f"(?:{'|'.join(syntax.MAP_NAMES)})"
        self._bracketed: list[Syntax] = []
        self.doubts: list[tuple[str, str]] = []
        """The cause and the fix, for each choice between two natural readings."""

    def constraints(self) -> list[tuple[Closed, str]]:
        """Each constraint, with the comma or semicolon after it."""
        found: list[tuple[Closed, str]] = []
        while not found or (found[-1][1] and not self.scanner.peek(r"\Z")):
            body = self._formula(self.expression())
            found.append((Closed("all", body, *self._clauses()), self.scanner.take("[,;]")))
        self.finish()
        return found

    def finish(self) -> None:
        self.scanner.finish("the end", "Join conditions with `and` or `or`, and constraints with `;`.")

    def is_bare(self, node: Syntax, *functions: str) -> bool:
        """Whether it is a call of one of the functions, with no brackets round it."""
        return is_call(node, *functions) and not any(node is other for other in self._bracketed)

    def warn(self, cause: str, fix: str) -> None:
        self.doubts.append((cause, fix))

    def expression(self) -> Syntax:
        """A formula or a term. Brackets can hold either, so one grammar reads both."""
        scanner, operands, words = self.scanner, [self._negation()], list[str]()
        with ExitStack() as levels:
            while word := scanner.peek(_CONNECTIVE):
                operands[-1] = self._formula(operands[-1])
                scanner.position = word.end()
                if word["implies"] or word["iff"]:  # what follows lies one level deeper in the tree
                    levels.enter_context(scanner.nested())
                words.append(str(word.lastgroup))
                operands.append(self._formula(self._negation()))
        return self._grouped(operands, words)

    def _grouped(self, operands: list[Syntax], words: list[str]) -> Syntax:
        """The tree of operands that have these words between them. `implies` and `iff` group to the right."""
        if not words:
            return operands[0]
        word = min(words, key=_LOOSEST_FIRST.index)
        cuts = [place for place, other in enumerate(words) if other == word]
        if word in ("iff", "implies") and len(cuts) == 2:
            fix = f"Write `(A {word} B) and (B {word} C)` for each link, or add those brackets."
            self.warn(f"the chain of `{word}` is read as `A {word} (B {word} C)`", fix)
        bounds = itertools.pairwise([-1, *(cuts if word in ("and", "or") else cuts[:1]), len(words)])
        return Call(word, tuple(self._grouped(operands[a + 1 : b + 1], words[a + 1 : b]) for a, b in bounds))

    def _negation(self) -> Syntax:
        scanner = self.scanner
        if scanner.take(rf"not\b(?!\s*(?:{_COMPARISON}|{_IN}|[]),}}]))|¬"):  # else it is a name
            with scanner.nested():
                return Call("not", (self._formula(self._negation()),))
        links: list[Call] = []
        left: Syntax = self.term()
        while symbol := scanner.take(_COMPARISON).lower():
            start = scanner.position
            links.append(Call(_SYMBOLS.get(symbol, symbol), (left, right := self.term())))
            self._check_mod(links[-1], scanner.text[start : scanner.position])
            left = right
        if [link.function for link in links].count("!=") > 1:
            fix = "Write `a != b and b != c` for that, and add `and a != c` if all three differ."
            self.warn("the chain a != b != c allows a = c", fix)
        if symbol := scanner.take(rf"(?a:not\s+)?(?:{_IN})|∉").lower():
            poset = self._poset_name()
            link = Call("among", (left, poset)) if poset else Call("in", (left, *self._set()))
            links.append(Call("not", (link,)) if symbol.startswith(("not", "∉")) else link)
        return Call("chain", tuple(links)) if len(links) > 1 else links[0] if links else left

    def _check_mod(self, link: Call, right_text: str) -> None:
        """In print, `mod` at the end of a side takes in the whole sum, or the whole equation. % does not."""
        left, right = link.arguments
        for side, text in (left, self.scanner.text), (right, right_text):
            last = side.arguments[-1] if (is_sum := self.is_bare(side, "+")) else side
            last = last.arguments[0] if self.is_bare(last, "-") else last
            is_congruence = side is right and link.function in ("=", "!=") and not is_call(left, "mod")
            if (is_sum or is_congruence) and self.is_bare(last, "mod") and "mod" in text.lower():
                fix = "Write `(a - b) mod m = 0` for a congruence, or `(b mod m)` for what is counted now."
                self.warn("`mod` applies only to the term just before it", fix)

    def _formula(self, node: Syntax) -> Syntax:
        """The node that has just been read, where a condition is needed and a term will not do."""
        if is_call(node, *syntax.COMPARISONS, *syntax.CONNECTIVES, *KEYWORDS, "in", "among"):
            return node
        if isinstance(node, Closed) and node.function in ("any", "all"):
            return node
        if isinstance(node, str):
            if (word := _SYNONYMS.get(node.lower(), node.lower())) in KEYWORDS:
                return Call(word, ())
            if len(node) > 1 and self.scanner.peek(r"[,;]|(?:and|or)\b|\Z"):
                raise InputError(f"unknown constraint {quote(node)}", suggest(node, KEYWORDS))
        if self.scanner.peek("=>"):
            raise self.scanner.error("a comparison", "Write >= to compare, or a comparison before `implies`.")
        fix = "Use =, !=, <, <=, >, >= or in {…}, and a whole comparison on each side of `and` and `or`."
        raise self.scanner.error("a comparison", fix)

    def _poset_name(self) -> syntax.PosetName | None:
        name = self.scanner.take(r"(?:points|values)\b(?:\[\s*[0-9]{1,9}\s*\])*(?!\s*[-+*/.…])").lower()
        return syntax.PosetName(name[:6], tuple(map(int, re.findall("[0-9]+", name)))) if name else None

    def _set(self) -> tuple[Syntax, ...]:
        scanner = self.scanner
        if pair := scanner.peek(r"[\[(]([^][(),]+),([^][(),]+)[\])](?!\s*\.\.)"):
            low, high = pair[1].strip(), pair[2].strip()
            fix = f"Write {{{low}, {high}}} for the two, or {low} <= … <= {high} for the interval."
            raise InputError(f"{quote(pair[0])} can be two values or an interval", fix)
        if not scanner.take(r"\{"):
            if scanner.peek(r"\[") or not is_call(span := self._item(), ".."):
                raise scanner.error("a set", "Write one as {1, 3} or as 1..3.")
            return (span,)
        items: list[Syntax] = []
        while not scanner.take(r"\}"):
            if items:
                scanner.expect(",")
            if items and scanner.take(rf"(?:{_DOTS})\s*,"):
                first, *others = items
                consecutive = isinstance(first, int) and others == [*range(first + 1, first + len(items))]
                if is_call(first, "..") or (others and not consecutive):
                    raise scanner.error("steps of 1 before the dots", "List the members, or write low..high.")
                items = [Call("..", (first, self.term()))]
            else:
                items.append(self._item())
        return tuple(items)

    def _item(self) -> Syntax:
        low: Syntax = self.term()
        return Call("..", (low, self.term())) if self.scanner.take(r"\.\.\.?|…") else low

    def _clauses(self) -> tuple[tuple[For, ...], tuple[Syntax, ...]]:
        """Any number of `for …` and `if …`."""
        scanner, fors, guards = self.scanner, list[For](), list[Syntax]()
        while word := scanner.take(r"(?:,\s*)?(?:if\b|whenever\b|for(?:\s*all|\s+each|\s+every)?\b|∀)"):
            word = word.lstrip(", ").lower()
            if word in ("if", "whenever"):
                guards.append(self._formula(self.expression()))
                continue
            while True:
                start, patterns = scanner.position, self._patterns()
                if scanner.take(_IN):
                    over = self._range()
                    fors += [For(names, over) for names in patterns]
                    if scanner.take(_COMMA_BEFORE_RANGE):
                        continue
                elif word == "for":
                    raise scanner.error("`in`", f"{_RANGE_FIX} In [ ], quote a constraint that has commas.")
                else:
                    fors += [For((name,), None) for names in patterns for name in names]
                    if len(patterns) == 1 and scanner.peek(_COMPARISON):  # for all i < j
                        scanner.position = start
                        guards.append(self._formula(self.expression()))
                        fors += [For((name,), None, compared=True) for name in _compared(guards[-1])]
                break
        return tuple(fors), tuple(guards)

    def _patterns(self) -> list[tuple[str, ...]]:
        """The variables of `for x, (i,j)`: the names of each."""
        patterns, scanner = list[tuple[str, ...]](), self.scanner
        while not patterns or scanner.take(_COMMA_BEFORE_VARIABLE):
            if not (pattern := scanner.take(_PATTERN)):
                raise scanner.error("a variable", _RANGE_FIX)
            patterns.append(tuple(re.findall(NAME, pattern)))
        return patterns

    def _range(self) -> syntax.PosetName | MapsText | tuple[Syntax, ...]:
        if self.scanner.take(r"maps\s*\("):
            return self._maps()
        if poset := self._poset_name():
            return poset
        if self.scanner.peek(rf"{NAME}\b\s*(?:[,;)]|(?:for|if)\b|\Z)"):
            raise self.scanner.error("a range", "Write `points`, `values`, 1..3 or {1, 3}.")
        return self._set()

    def _maps(self) -> MapsText:
        scanner, pieces, start = self.scanner, [], self.scanner.position
        while (end := outside_brackets(scanner.text, start, ",)")) is not None:
            pieces.append(scanner.text[start:end])
            start = end + 1
            if scanner.text[end] == ")":
                break
        if end is None or len(pieces) < 2:
            raise scanner.error("a poset and a target", "Write it as in maps(C3 x C3, 3, commutative).")
        scanner.position = start
        return MapsText(pieces[0].strip(), pieces[1].strip(), ",".join(pieces[2:]).strip())

    def atom(self) -> Syntax:
        node = self._primary()
        with ExitStack() as levels:
            while self.scanner.take(r"\["):
                levels.enter_context(self.scanner.nested())
                node = Call("index", (node, self.term()))
                self.scanner.expect("]")
        if sign := self.scanner.take("[∨∧]"):
            logic, lattice = ("or", "join") if sign == "∨" else ("and", "meet")
            raise InputError(f"{sign} has two meanings", f"Write `{logic}`, or {lattice}(x, y).")
        return node

    def _primary(self) -> Syntax:
        scanner = self.scanner
        if quoted := scanner.take(QUOTED):
            return syntax.Quoted(quoted[1:-1].replace('""', '"') if quoted[0] == '"' else quoted[1:-1])
        if decimal := scanner.take(r"[0-9]{1,100}\.[0-9]{1,100}"):
            return Fraction(decimal)
        if opening := scanner.take(rf"{self._map}\s*(?:[\[(]|_\s*\{{)"):
            with scanner.nested():
                return self._reference({"(": ")", "[": "]", "{": "}"}[opening[-1]])
        if scanner.take(r"\|"):
            with scanner.nested():
                inner = self.term()
            scanner.expect("|")
            return Call("abs", (inner,))
        if scanner.take(r"\(\s*\)"):
            return Call("tuple", ())
        if not scanner.take(r"\("):
            node: Syntax = super().atom()
            return node
        with scanner.nested():
            items = [self.expression()]
            fors, guards = self._clauses()
            if fors or guards:
                items = [Closed("all", self._formula(items[0]), fors, guards)]
            while not (fors or guards) and scanner.take(","):
                items.append(self.term())
        scanner.expect(")")
        self._bracketed.append(node := Call("tuple", tuple(items)) if len(items) > 1 else items[0])
        return node

    def call(self, name: str) -> Syntax:
        function, scanner = name.lower(), self.scanner
        if function in syntax.MAP_NAMES:  # which is the map itself anywhere but inside maps(…)
            fix = "Put conditions on both maps outside, as in any(xi(1) = T(1) for T in maps(C2, 2))."
            raise InputError(f"the constraints inside maps(…) cannot mention {name}", fix)
        if function in ARITY and function not in _AGGREGATES:
            node: Syntax = super().call(name)
            return node
        with scanner.nested():
            try:
                if function not in FUNCTIONS:
                    return Call("apply", (name, *self._reference(")").arguments))
            except InputError:
                raise InputError(f"unknown function {quote(name)}", suggest(name, FUNCTIONS)) from None
            arguments = [self.expression()]
            fors, guards = self._clauses() if function in _AGGREGATES else ((), ())
            while not fors and function in ("min", "max", "join", "meet") and scanner.take(","):
                arguments.append(self.term())
        if not fors and (guards or function in ("sum", "count", "any", "all")):
            raise scanner.error("`for`", f"Write it as in {function}(… for x in points).")
        body = self._formula(arguments[0]) if function in ("count", "any", "all") else arguments[0]
        scanner.expect(")")
        return Closed(function, body, fors, guards) if fors else Call(function, tuple(arguments))

    def _reference(self, closing: str) -> Call:
        arguments = self._arguments(closing)
        if None not in arguments:
            return Call("xi", tuple(arguments))
        if len(filling := tuple({argument for argument in arguments if argument is not None})) != 1:
            raise InputError("… stands for one repeated coordinate", "Write it as in xi(i,…,i).")
        if arguments[0] is None or arguments[-1] is None:
            fix = "Write xi(i,…,i) to repeat i, or a variable for each other coordinate."
            self.warn("… repeats one coordinate, and does not stand for any others", fix)
        return Call("xi…", filling)

    def _arguments(self, closing: str) -> list[Syntax | None]:
        """None stands for the dots."""
        scanner, arguments = self.scanner, list[Syntax | None]()
        if scanner.peek(rf"\([^()]*,[^()]*\)\s*{re.escape(closing)}"):  # xi((1,2)) is xi(1,2)
            scanner.expect("(")
            arguments = self._arguments(")")
        elif not scanner.peek(re.escape(closing)):
            while not arguments or scanner.take(","):
                numeral = scanner.take(r"0[0-9]+(?=\s*[],)}])")  # 010 is a label or nothing, never 10
                arguments.append(
                    syntax.Quoted(numeral) if numeral else None if scanner.take(_DOTS) else self.term()
                )
        scanner.expect(closing)
        return arguments


def _compared(guard: Syntax) -> list[str]:
    """The names that are whole sides of the comparisons with which the guard of `for all` begins."""
    while isinstance(guard, Call) and guard.function not in (*syntax.COMPARISONS, "chain"):
        guard = guard.arguments[0]
    links = guard.arguments if isinstance(guard, Call) and guard.function == "chain" else [guard]
    return [side for link in links for side in getattr(link, "arguments", ()) if isinstance(side, str)]
