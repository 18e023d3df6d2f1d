"""The rules of sorts: what a point, a calculation or a comparison means for terms of each sort.

A label is *read* in a poset by its use. If it is no label there, it may be an element's caption, or `top`
or `bottom`. A term that is no element is *plain*. A join or meet of plain terms waits for a poset.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from homcheck.model import InputError, bits
from homcheck.model.labels import coordinates
from homcheck.notation.explicit.evaluation import compiled
from homcheck.notation.explicit.form import LABEL, NUMBER, TRUTH, Constant, Node, Operation, Sort, Variable
from homcheck.notation.explicit.sides import EXTREMES, Side, Sides, quoted

_EQUALITIES = ("=", "!=")


def operation(function: str, parts: Sequence[Node], sort: Sort) -> Node:
    """It is worked out at once if it can be. One that has no value is an error only if it is ever needed."""
    node = Operation(function, tuple(parts), sort)
    constants = [part for part in parts if isinstance(part, Constant)]
    if len(constants) == len(parts) and not _is_unplaced(node):
        is_written = function in ("-", "tuple") and all(part.written for part in constants)
        with suppress(InputError):
            return Constant(compiled(node)({}), sort, "bare" * is_written)
    return node


def label_of(term: Node) -> Any:
    """The label of a constant, and None for any other term."""
    if not isinstance(term, Constant):
        return None
    return term.sort.labels[term.value - 1] if isinstance(term.sort, Side) else term.value


def lengths(term: Node) -> list[int]:
    """The numbers of coordinates that the term's label can have. For a label that is not known, it is 1."""
    if term.function == "tuple":
        return [sum(lengths(part)[0] for part in term.parts)]
    if isinstance(term.sort, Side) and not isinstance(term, Constant):
        return term.sort.lengths or [1]
    return [len(coordinates(label_of(term)))]


def factor_of(term: Node) -> Side | None:
    """For x[k]: the factor number k of the poset of x, if there is one."""
    if term.function == "coordinate" and isinstance(side := term.parts[0].sort, Side):
        return dict(enumerate(side.factors, 1)).get(label_of(term.parts[1]))
    return None


def home(*terms: Node) -> Side | None:
    """The factor that one of these plain terms is a coordinate in."""
    inner = [home(*term.parts) for term in terms if _is_unplaced(term)]
    homes = [getattr(term, "home", None) or factor_of(term) for term in terms]
    return next(filter(None, [*homes, *inner]), None)


def _is_unplaced(term: Node) -> bool:
    return term.function in ("join", "meet") and term.sort == LABEL


def _is_extreme(term: Node) -> bool:
    return term.sort == LABEL and isinstance(word := label_of(term), str) and word.lower() in EXTREMES


def _as_factor(term: Node) -> Node:
    """x[k] as the part of x in its factor number k. Elsewhere it is coordinate k of the flat label."""
    return operation("factor", term.parts, factor) if (factor := factor_of(term)) else term


class Terms:
    def __init__(self, sides: Sides) -> None:
        self.points, self.values = sides.points, sides.values
        self.is_fractional = bool(self.points.fractions or self.values.fractions)
        self.doubts: list[tuple[str, str]] = []
        """The cause and the fix, for each choice between two natural readings."""
        self.has_renamed = False
        """Whether something was written under another name than the explicit form has for it."""

    # Elements.

    def _side_of(self, *terms: Node) -> Side | None:
        """The source if a term is a point, else the target if one is a value, else a factor of either."""
        sides = [term.sort for term in terms if isinstance(term.sort, Side)]
        return next((side for side in (self.points, self.values, *sides) if side in sides), None)

    def _resolve(self, term: Node, side: Side) -> Node | None:
        """The element that a constant names."""
        if not isinstance(term, Constant) or (element := side.find(label := label_of(term))) is None:
            return None
        word, name = side.text(element), side.name_of(label)
        is_label = name == side.names[element - 1]
        self.has_renamed |= not is_label
        if term.written and element not in (shown := side.captioned.get(name, [element])):
            other = side.text(shown[0])
            cause = f"{word} is the identifier of one {side.noun}, which is taken, and the displayed name of"
            fix = f"To say which you mean, write v with `for v in {{{word}}}` or `for v in {{{other}}}`."
            self.doubts.append((f"{cause} the {side.noun} {other}", fix))
        ends = side.ends(label.lower()) if is_label and _is_extreme(term) and term.written == "bare" else []
        if len(ends) == 1 and ends != [element]:
            cause = f"{word} is the {side.noun} with that label, and is not at the {word} of the {side.place}"
            fix = f'Write "{word}" for that one, or "{side.text(ends[0])}" for the other.'
            self.doubts.append((cause, fix))
        return Constant(element, side)

    def read(self, term: Node, side: Side) -> Node:
        """The element that has the term's label. It is an error if there is none."""
        if isinstance(term, Constant) and side.find(label := label_of(term)) is None:
            if isinstance(label, str) and (label,) in self.points.named and side is self.values:
                fix = f"Write xi({label}) for its value. The values are {side.examples()}."
                raise InputError(f"the point {quoted(label)} is used as a value", fix)
            raise InputError(*side.lacks(label))
        if term.varies and term.sort in (NUMBER, TRUTH) and not factor_of(term):
            cause = f"a number that depends on the map is used as a {side.noun} of the {side.place}"
            raise InputError(cause, "Arithmetic needs a chain of numbers. Compare values, or their rank(…).")
        for name in self.values.names if term.sort is self.values and side is self.points else ():
            if name not in side.named:
                cause = f"a value is used as a point, and the value {quoted(name)[1:-1]} is no point"
                fix = "To compare numbers, leave the variable unstated, as in xi(i) >= i."
                are_numbers = side.is_numbered and self.values.is_numeric
                raise InputError(cause, fix if are_numbers else "Use the poset itself as the target.")
        return self.element([term], side)

    def element(self, terms: Sequence[Node], side: Side) -> Node:
        """The element that these arguments name, as those of xi(…) do. It may turn out not to exist."""
        if len(terms) == 1:
            term = _as_factor(terms[0]) if side is factor_of(terms[0]) or 1 not in side.lengths else terms[0]
            if _is_unplaced(term):
                return operation(term.function, [self.read(part, side) for part in term.parts], side)
            if term.function == "tuple":
                return self.element(term.parts, side)
            found = term if term.sort is side else self._resolve(term, side)
            return found or Operation("element", (term,), side)
        whole = operation("tuple", terms, LABEL)
        if factors := side.whole_factors([lengths(term) for term in terms]):
            parts = [self.element([term], factor) for term, factor in zip(terms, factors, strict=True)]
            found = operation("product", parts, side)
            if isinstance(found, Constant) or not isinstance(whole, Constant):
                return found
        named = None if any(map(_is_extreme, terms)) else self._resolve(whole, side)
        flat = (self._coordinate(terms, k, side) for k in range(len(terms)))
        return named or operation("element", [*flat], side)

    def _coordinate(self, terms: Sequence[Node], k: int, side: Side) -> Node:
        """Argument k of a flat label. `top` is that of its factor, or else that coordinate of the top."""
        term, widths = terms[k], [lengths(term) for term in terms]
        factors = side.split(len(terms)) if all(each == [1] for each in widths) else ()
        if _is_unplaced(term) or (factors and _is_extreme(term)):
            term = self.read(term, factors[k] if factors else side)
        elif _is_extreme(term):
            word, place = label_of(term), sum(each[0] for each in widths[:k])
            if any(len(each) > 1 for each in widths):
                raise InputError(f"it is not clear which coordinates {word} stands for", "Write its label.")
            if not any(name[place : place + 1] == (word,) for name in side.names):
                name = coordinates(label_of(self.read(Constant(word.upper(), LABEL), side)))
                term = Constant(name[place], LABEL) if len(name) == sum(each[0] for each in widths) else term
        return Constant(label_of(term), LABEL) if isinstance(term, Constant) else term

    # Labels and numbers.

    def label(self, term: Node) -> Node:
        if term.function == "..":
            return Operation("..", tuple(map(self.label, term.parts)), NUMBER)
        term = self.read(term, home(term) or self.points) if _is_unplaced(term) else term
        return operation("tuple", [term], LABEL) if isinstance(term.sort, Side) else term

    def number(self, term: Node, beside_values: bool = False) -> Node:
        """`beside_values` says that it is compared with something of the map, so that a word is a value."""
        if _is_unplaced(term):
            term = self.read(term, self._poset_of_bound(term))
        if isinstance(term, Constant) and term.sort == LABEL:
            if not isinstance(term.value, str | tuple):
                return Constant(term.value, NUMBER, term.written)
            if not beside_values:
                cause = f"the label {quoted(term.value)} is used as a number"
                raise InputError(cause, "Write the number or a parameter in its place.")
            term = self.read(term, self.values)
        if term.sort is self.values and not self.values.is_numeric:
            raise self._no_arithmetic()
        if term.sort == LABEL and beside_values and not term.varies and self.values.is_numeric:
            return Operation("number", (term, Constant(1, self.values)), NUMBER)
        return term if term.sort == NUMBER else operation("number", [term], NUMBER)

    def _poset_of_bound(self, term: Node) -> Side:
        if side := home(term):
            return side
        fix = "Give it a point or a value as an argument, or use max and min for numbers."
        raise InputError(f"this {term.function} could be taken in the poset or in the target", fix)

    def _no_arithmetic(self) -> InputError:
        values, fix = self.values, "Compare values with = and <=, or use join, meet or rank(xi(…))."
        if values.is_chain:
            cause = f"the labels of the target's chain are not increasing numbers: {values.examples()}"
            return InputError(f"arithmetic on values has two meanings, since {cause}", fix)
        first: dict[int, int] = {}  # of each level; a poset that is no chain has a level with two values
        levels = enumerate(values.poset.levels, 1)
        a, b = next((first[level], x) for x, level in levels if first.setdefault(level, x) != x)
        witness = f"{values.text(a)} and {values.text(b)} are incomparable"
        return InputError(f"arithmetic needs a chain as the target, and its values {witness}", fix)

    def call(self, function: str, terms: Sequence[Node], beside_values: bool) -> Node:
        if function == "tuple":
            if any(term.varies for term in terms):
                raise InputError("a tuple cannot hold a value of the map", "Compare its parts one by one.")
            return operation("tuple", [self.label(x) if _is_unplaced(x) else x for x in terms], LABEL)
        if function == "index":
            return self._index(_as_factor(terms[0]), self.number(terms[1]))
        if function in ("join", "meet", "min", "max") and len(terms) == 1 and terms[0].free:
            cause = f"the {function} of a single term is that term, for each value of its variables"
            raise InputError(cause, "To run through a range, write it as in max(xi(i) for i in 1..3).")
        if function in ("join", "meet", "rank"):
            side = self._side_of(*terms) or (home(*terms) or self.points if function == "rank" else None)
            parts = [self.read(term, side) if side else term for term in terms]
            return operation(function, parts, NUMBER if function == "rank" else side or LABEL)
        if function == "abs" and terms[0].sort is self.points:
            raise InputError("a point has no absolute value", "Write rank(x) for the size of a subset.")
        parts = [self.number(term, beside_values and not isinstance(term, Variable)) for term in terms]
        return operation("ratio" if function == "/" and self.is_fractional else function, parts, NUMBER)

    def _index(self, term: Node, place: Node) -> Node:
        if place.varies:
            raise InputError("a label has no coordinate that depends on the map", "Say it with any(…).")
        term, k = self.label(term) if _is_unplaced(term) else term, label_of(place)
        names = term.sort.names if isinstance(term.sort, Side) else None
        found = (x for name in names or () for x in (name[k - 1 : k] if isinstance(k, int) else name))
        is_number = names is not None and not any(isinstance(part, str) for part in found)
        return operation("coordinate", [term, place], NUMBER if is_number else LABEL)

    # Comparisons.

    def compare(self, symbol: str, left: Node, right: Node) -> Node:
        """Elements are compared in their order, and plain terms as numbers. = also compares plain labels."""
        terms = [self._beside(left, right), self._beside(right, left)]
        side, varies = self._side_of(*terms), left.varies or right.varies
        plain = [term for term in terms if term.sort is not side and not _is_unplaced(term)]
        may_be_number = plain and getattr(plain[0].sort, "has_numbers", True)
        if symbol == "covers":
            side = side or home(*terms) or self.points
        elif side is self.values and side.is_numeric and may_be_number:
            return self._with_number(symbol, terms, self.number(plain[0], True), side)
        elif side and side is not self.values and plain and plain[0].sort in (NUMBER, TRUTH):
            return self._with_number(symbol, terms, self.number(plain[0]), side)
        elif not side and len(plain) < 2:
            side = self._poset_of_bound(next(filter(_is_unplaced, terms)))
        elif not side and not any(x.varies and x.sort != LABEL and not factor_of(x) for x in terms):
            is_ordered = symbol not in _EQUALITIES and left.sort == right.sort == LABEL
            side = home(*terms) if is_ordered or any(map(_is_extreme, terms)) else None
            if not side and self._are_labels(symbol, terms):
                return Operation(symbol, tuple(terms), TRUTH)
        both = (self.read(term, side) if side else self.number(term, varies) for term in terms)
        return Operation(symbol, tuple(both), TRUTH)

    def _beside(self, term: Node, other: Node) -> Node:
        """x[k] is a whole factor beside `top` or a tuple, unless that is a value which counts as a number."""
        factor, values = factor_of(term), self.values
        if factor and other.sort is values and values.is_numeric and factor.names != values.names:
            return term
        return _as_factor(term) if lengths(other) != [1] or _is_extreme(other) else term

    def _are_labels(self, symbol: str, terms: Sequence[Node]) -> bool:
        """Whether two plain terms are compared as labels. A word that can be neither is an error."""
        for word in (x for term in terms for x in coordinates(label_of(term)) if isinstance(x, str)):
            if symbol not in _EQUALITIES or word not in self.points.words | self.values.words:
                fault = "is no coordinate" if symbol in _EQUALITIES else f"is compared with {symbol}"
                fix = "Compare numbers, or a variable that is stated with `for x in points`."
                raise InputError(f"{quoted(word)} {fault}, and neither side is a point or a value", fix)
        return symbol in _EQUALITIES and any(term.sort == LABEL for term in terms)

    def _with_number(self, symbol: str, terms: Sequence[Node], number: Node, side: Side) -> Node:
        """One of the terms is an element of `side`, and the other is this number."""
        is_apart = side is not self.values and not side.is_numbered and set(side.numbers) != {None}
        if is_apart and symbol not in _EQUALITIES:
            cause = f"a {side.noun} and a number can be compared in the order of the poset or of numbers"
            fix = 'Write x <= "2" for the point 2, or x[1] <= 2 for numbers.'
            if label_of(number) not in side.fractions.values():  # a label such as 1.2 may be a mere name
                raise InputError(cause, fix)
            self.doubts.append((f"{cause}, and that of the poset is taken", fix))
        if isinstance(number, Constant) and number.value in side.numbers:
            label = side.labels[side.numbers.index(number.value)]
            self.has_renamed |= label != number.value
            element = self.read(Constant(label, LABEL, number.written and "quoted"), side)
            return Operation(symbol, tuple(term if term.sort is side else element for term in terms), TRUTH)
        convert = self.label if is_apart and not any(term.varies for term in terms) else self.number
        return Operation(symbol, tuple(convert(x) if x.sort is side else number for x in terms), TRUTH)

    def membership(self, term: Node, item: Node) -> Node:
        """`term in {item}`. A range from one integer to another is those integers, any other an interval."""
        if item.function != "..":
            return self.compare("=", term, item)
        side, (low, high) = self._side_of(term), item.parts
        ends, is_doubtful = (label_of(low), label_of(high)), self.is_fractional
        is_integral = low.sort == high.sort == NUMBER and (not is_doubtful or {*map(type, ends)} == {int})
        is_scale = side.is_numbered if side else term.sort != LABEL  # on which the two are the same
        if not is_integral or (is_scale and not is_doubtful) or (side and set(side.spelled) == {None}):
            return Operation("chain", (self.compare("<=", low, term), self.compare("<=", term, high)), TRUTH)
        if side and (first := side.named.get(ends[:1])) and (last := side.named.get(ends[1:])):
            interval = {
                side.labels[x - 1] for x in bits(side.related("<=", first) & side.related(">=", last))
            }
            integers = {x for x in side.labels if isinstance(x, int) and ends[0] <= x <= ends[1]}
            is_doubtful = interval not in (set(), integers)
        if is_doubtful:
            fix = "Write `a <= … <= b` for the interval of the order, or list the members in braces."
            self.doubts.append(("the range stands for its integers, and not for all between its ends", fix))
        return Operation("between", (self.label(term), low, high), TRUTH)
