"""The keywords, as the plain evaluator reads them."""

from collections.abc import Sequence

from homcheck.notation.constraints.syntax import (
    LENGTH,
    Aggregate,
    Binder,
    Comparison,
    Keyword,
    Node,
    Reference,
    Span,
)
from homcheck.notation.plain.order import Element, PlainOrder


def written_out(node: Keyword, source: PlainOrder, target: PlainOrder) -> Aggregate | None:
    """The law of an operation that the keyword stands for, if it is one."""

    def xi(*arguments: Node) -> Reference:
        return Reference(arguments)

    on_values = _takes_several_tuples(source, target)
    a, b, c = (Binder((name,), "values" if on_values else "coordinates") for name in "abc")
    if node.name == "associative":
        return Aggregate("all", Comparison("=", xi(xi("a", "b"), "c"), xi("a", xi("b", "c"))), (a, b, c))
    if node.name == "commutative" and not any(length % 2 for length in source.lengths):
        return Aggregate("all", Comparison("=", xi("a", "b"), xi("b", "a")), (a, b))
    if node.name == "idempotent":
        lengths = Binder((LENGTH,), (Span(1, max(source.lengths, default=0)),))
        return Aggregate("all", Comparison("=", Reference(("a",), repeated=True), "a"), (a, lengths))
    return None


def _takes_several_tuples(source: PlainOrder, target: PlainOrder) -> bool:
    """Whether the values have several coordinates, and the points are all tuples of two or more values."""
    width = max(target.lengths, default=0)
    if width < 2 or len(source.lengths) != 1:
        return False
    arity, rest = divmod(source.lengths[0], width)
    if rest or arity < 2 or len(target.named) ** arity != len(source.named):
        return False
    return all(
        name[k * width : (k + 1) * width] in target.named for name in source.named for k in range(arity)
    )


def is_met(node: Keyword, source: PlainOrder, target: PlainOrder, xi: Sequence[Element]) -> bool:
    """Whether the map meets a keyword that is not `written_out`."""
    points = source.elements
    if node.name == "surjective":
        return len(set(xi)) == len(target.elements)
    if node.name == "injective":
        return len(set(xi)) == len(points)
    if node.name == "strict":
        ends = ((xi[x.number], xi[y.number]) for x in points for y in x.upper)
        return all(a is not b and target.at_most(a, b) for a, b in ends)
    first: dict[tuple[str, ...], Element] = {}
    return all(
        first.setdefault(tuple(sorted(map(repr, x.name))), xi[x.number]) is xi[x.number] for x in points
    )
