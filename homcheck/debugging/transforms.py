"""Problems made from other problems."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from homcheck.builders import constructions
from homcheck.model import Pair, Poset, Problem, bits
from homcheck.model.masks import interval, mask_of
from homcheck.model.poset import dual as dual_poset
from homcheck.model.poset import induced as induced_poset
from homcheck.model.terms import Function, Sum, Term, Value, ValueAt, points_of


def with_arguments(term: Term, arguments: Sequence[Term]) -> Term:
    return term if isinstance(term, int | Value) else replace(term, arguments=tuple(arguments))  # type: ignore[arg-type]


def _rewritten(term: Term, rule: Callable[[Term], Term]) -> Term:
    """The term with the rule applied to each node, from the leaves up."""
    if not isinstance(term, int | Value):
        term = with_arguments(term, [_rewritten(argument, rule) for argument in term.arguments])
    return rule(term)


def renumbered(term: Term, number: Mapping[int, int]) -> Term:
    """The term on other points. A point without a number has the value 1, or in a table is the point 0."""

    def rule(node: Term) -> Term:
        if isinstance(node, Value):
            return Value(number[node.point]) if node.point in number else 1
        if isinstance(node, ValueAt):
            entries = tuple(number.get(point, 0) for point in node.points.entries)
            return ValueAt(Function(node.points.ranges, entries), node.arguments)
        return node

    return _rewritten(term, rule)


def induced(problem: Problem, points: Sequence[int]) -> Problem:
    """The problem on these points, numbered in their order. With all points, it has the same count."""
    number = {point: place for place, point in enumerate(points)}
    pairs = (Pair(number[a], number[b], rows) for a, b, rows in problem.pairs if a in number and b in number)
    poset, domains = induced_poset(problem.poset, points), tuple(problem.domains[x] for x in points)
    # A formula goes only when all its points do.
    kept = (f for f in problem.formulas if not (read := points_of(f)) or not read.isdisjoint(number))
    formulas = tuple(renumbered(formula, number) for formula in kept)
    return replace(problem, poset=poset, domains=domains, pairs=tuple(pairs), formulas=formulas)


def with_order(problem: Problem, order: Poset) -> Problem:
    """The same constraints with another target of the same size, which is no `order` if it is 1 < 2 < …"""
    chain = order.covers == tuple((v, v + 1) for v in range(order.size - 1))
    return replace(problem, order=None if chain else order, names=() if chain else problem.names)


def with_values(problem: Problem, values: Sequence[int]) -> Problem:
    """The problem in which the value v plays the part of values[v - 1], everywhere but in the formulas."""

    def moved(mask: int) -> int:
        return mask_of(new for new, old in enumerate(values, 1) if mask >> old & 1)

    # Pairs that share a table go on sharing it.
    by_identity = {id(rows): rows for _, _, rows in problem.pairs}
    tables = {key: (0, *(moved(rows[old]) for old in values)) for key, rows in by_identity.items()}
    pairs = tuple(Pair(a, b, tables[id(rows)]) for a, b, rows in problem.pairs)
    moves = {domain: moved(domain) for domain in set(problem.domains)}
    domains = tuple(moves[domain] for domain in problem.domains)
    changed = replace(problem, target=len(values), domains=domains, pairs=pairs, names=(), captions=())
    if problem.order is None:
        return changed
    names = tuple(problem.value_labels[value - 1] for value in values)
    order = induced_poset(problem.order, [value - 1 for value in values])
    return with_order(replace(changed, names=names), order)


def dual(problem: Problem) -> Problem:
    """The poset and the target both turned over."""
    turned = replace(problem, poset=dual_poset(problem.poset))
    if problem.order is not None:
        return with_order(turned, dual_poset(problem.order))

    def mirrored(node: Term) -> Term:
        return Sum((-1,), (node,), problem.target + 1) if isinstance(node, Value | ValueAt) else node

    formulas = tuple(_rewritten(formula, mirrored) for formula in problem.formulas)
    return replace(with_values(turned, range(problem.target, 0, -1)), formulas=formulas)


def beside(problem: Problem, poset: Poset) -> Problem:
    """The direct sum with an unconstrained poset."""
    both = Poset(range(problem.size + poset.size), constructions.direct_sum([problem.poset, poset]).covers)
    return replace(problem, poset=both, domains=problem.domains + (interval(1, problem.target),) * poset.size)


def unconstrained(problem: Problem, poset: Poset | None = None) -> Problem:
    """All the maps from the problem's poset, or from another one, into its target."""
    free = Problem.unconstrained(poset or problem.poset, problem.target)
    return replace(free, order=problem.order, names=problem.names)


def by_value(problem: Problem, point: int) -> list[Problem]:
    return [problem.restricted(point, 1 << value) for value in bits(problem.domains[point])]
