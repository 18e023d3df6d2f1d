"""Warnings: explicit forms that have a meaning, but probably not the one that their author had in mind."""

from collections import Counter
from collections.abc import Iterator
from typing import TypeAlias

from homcheck.model import bits
from homcheck.model.masks import mask_of
from homcheck.notation.explicit import form
from homcheck.notation.explicit.evaluation import TESTS
from homcheck.notation.explicit.form import ANYTHING, NUMBER, TRUTH, Aggregate, Constant, Node, Variable, walk
from homcheck.notation.explicit.printing import Printer
from homcheck.notation.explicit.sides import Side, Sides, quoted
from homcheck.notation.explicit.terms import factor_of, home, label_of

Doubts: TypeAlias = Iterator[tuple[str, str]]
"""The cause and the fix of each warning."""


def suspect_terms(constraint: Aggregate, sides: Sides, in_series: bool) -> Doubts:
    """What shows without trying an assignment. A case that is `in_series` may be degenerate."""
    nodes, numbered = list(walk(constraint)), form.listed_variables(form.binders_in(constraint))
    yield from _odd_variables(constraint, nodes)
    for node in nodes:
        if node.function in TESTS:
            yield from _foreign_value(node, sides.values, in_series)
        if node.function in ("<", "<=", ">", ">=", "covers"):
            yield from _two_orders(node, sides.points, numbered)
        if node.function == "symmetric":
            yield from _permuted_in_vain(sides.points, in_series)
        yield from _flat_coordinates(node)


def _odd_variables(constraint: Aggregate, nodes: list[Node]) -> Doubts:
    written = {id(node): node for node in nodes}.values()  # `in` repeats its term for each member
    uses = Counter(part.name for node in written for part in node.parts if isinstance(part, Variable))
    unstated = [name for binder in constraint.binders if binder.written == "nothing" for name in binder.names]
    once = [name for name in unstated if uses[name] == 1]
    # Beside a single xi(…), a variable that is used once just says "any coordinate", as in xi(i,j) <= i.
    if once and len({node for node in nodes if node.function == "xi"}) > 1:
        which = f"{once[0]} is" if len(once) == 1 else f"{', '.join(once[:-1])} and {once[-1]} are"
        yield f"{which} used only once", f"If that is meant, end with `for all {', '.join(once)}`."
    if "_" in unstated and uses["_"] > 1:
        yield "_ is one variable, with the same value at each place", "Use a letter for each coordinate."
    for node in nodes:
        # sum(1 for x in points) has a use for a variable that it does not mention.
        if isinstance(node, Aggregate) and node.body.varies and ANYTHING not in (node.body, *node.body.parts):
            for binder in (x for x in node.binders if not any(map(uses.get, x.names))):
                yield f"the variable {binder.names[0]} is stated and never used", "Check its spelling."


def _foreign_value(node: Node, values: Side, in_series: bool) -> Doubts:
    """A value is compared with a number below all values, or is said to equal some other that is no value."""
    for term, other in node.parts, node.parts[::-1]:
        is_value = term.function == "number" and term.parts[0].function == "xi"
        if is_value and isinstance(other, Constant) and other.written:
            first, last, cause = values.numbers[0], values.numbers[-1], f"{quoted(other.value)} is no value"
            if other.value < first:
                yield f"{cause}: values run from {quoted(first)[1:-1]}", "Count them from there."
            elif node.function in ("=", "!=") and not in_series:
                reason = f"end at {quoted(last)[1:-1]}" if other.value > last else f"are {values.examples()}"
                yield f"{cause}: values {reason}", "Check the target."


def _two_orders(node: Node, points: Side, numbered: set[Node]) -> Doubts:
    """On Divisors(12), `if i <= j` compares numbers, though it reads like the order of the poset."""
    whole = None if points.is_wide else points
    side, other = (home(term) or (whole if isinstance(term, Variable) else None) for term in node.parts)
    is_loose = node.parts[0].sort == NUMBER and numbered.isdisjoint(node.parts)
    is_scrambled = side and side.has_numbers and side.poset.covers and not side.is_numbered
    if side and is_scrambled and side is other and is_loose:
        fix = f"End with `for {', '.join(sorted(node.free))} in {side.title}`, or with a range of numbers."
        yield f"{Printer().text(node)} compares numbers, not points of the {side.place}", fix
    for term in node.parts:
        own = term.parts[0].sort if term.function == "element" else None
        if isinstance(own, Side) and isinstance(used := term.sort, Side) and not _orders_agree(own, used):
            cause = f"a {own.noun} and a {used.noun} are compared in the order of the {used.place}"
            fix = "For the target's order, write xi(i) >= i, with no `for`."
            yield f"{cause}, and that of the {own.place} is another", fix


def _orders_agree(own: Side, other: Side) -> bool:
    """Whether the elements of one poset that the other has too are ordered alike in both."""
    if own.is_numbered and other.is_numbered:
        return True
    image = {x: other.named[name] for x, name in enumerate(own.names, 1) if name in other.named}
    among = mask_of(image.values())
    return all(
        mask_of(image[b] for b in bits(own.related("<=", a)) if b in image) == other.related("<=", x) & among
        for a, x in image.items()
    )


def _flat_coordinates(node: Node) -> Doubts:
    """x[k] was taken from the flat label, and the part of x in its factor k would have made sense too."""
    flat = [(part, factor) for part in node.parts if (factor := factor_of(part)) and factor.whole]
    for part, factor in flat:
        place, are_compared = label_of(part.parts[1]), len(flat) == 2 and node.sort == TRUTH
        is_shifted = factor.whole and any(x.is_wide for x in factor.whole.factors[: place - 1])
        if (are_compared or len(factor.lengths) > 1) if factor.is_wide else is_shifted:
            cause = f"{Printer().text(part)} is a coordinate of the flat label, and not factor {place}"
            yield cause, "Write `for (p,q) in points` for whole factors, and p[1] for a coordinate in one."


def _permuted_in_vain(points: Side, in_series: bool) -> Doubts:
    """`symmetric` is meant for a poset whose coordinates can be permuted. A swap and a rotation show that."""
    if max(points.lengths, default=2) < 2:
        if not (in_series and points.is_chain):  # as B(n) is for n = 1
            cause = "nothing is ruled out, since the points have no coordinates to permute"
            yield cause, "For a mirror image, write xi(i) = xi(n + 1 - i)."
        return
    covers = set(points.poset.covers)
    for moved in ([x[1:2] + x[:1] + x[2:] for x in points.names], [x[1:] + x[:1] for x in points.names]):
        image = [points.named.get(name, 0) - 1 for name in moved]
        if -1 in image or any((image[x], image[y]) not in covers for x, y in covers):
            cause = f"coordinates are permuted, which is no symmetry of the points {points.examples()}"
            yield cause, "Write the equalities that you mean, or count up to `automorphisms`."
            return
    if len(points.factors) > 1 and len(set(points.factors)) == 1 and points.factors[0].is_wide:
        yield "all flat coordinates are permuted", "Write `commutative` to permute whole factors."
