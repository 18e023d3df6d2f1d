"""Slips of the pen that show in a constraint's tree: refused if they have no meaning, else warned of."""

from collections import Counter
from collections.abc import Iterator

from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.model.labels import coordinates
from homcheck.notation.arithmetic import OPERATIONS
from homcheck.notation.constraints.names import EXTREMES, Name, quoted
from homcheck.notation.constraints.syntax import (
    LENGTH,
    Aggregate,
    Apply,
    Call,
    Comparison,
    Connective,
    Constant,
    Keyword,
    Membership,
    Node,
    Reference,
    Span,
    Tuple,
    children,
    ends,
    mentions_map,
    walk,
)
from homcheck.notation.grounding.elements import Sides
from homcheck.notation.grounding.keywords import has_odd_arity, permutes
from homcheck.notation.grounding.side import Side


def check(node: Node, sides: Sides) -> None:
    """Refuse what grounding would give a meaning that nobody has in mind."""
    _check_words(node)
    for part in walk(node):
        if isinstance(part, Aggregate):
            _check_listed_points(part, sides.points)


def _check_listed_points(node: Aggregate, points: Side) -> None:
    """A variable stands for a label only, so `xi(x) = 1 for x in {1, top}` would pass over the top."""
    for binder in node.binders:
        for word in _words(binder.over) if isinstance(binder.over, tuple) else ():
            if word not in points.words and (word.lower() in EXTREMES or word in points.vocabulary):
                references = (part for part in walk(node) if isinstance(part, Reference))
                if any(name in binder.names for part in references for name in _taken_as_labels(part)):
                    raise InputError(
                        f"{quote(word)} is no label, so a variable cannot name a point by it",
                        "List labels, or use a guard, as in `for x in points if x in {1, top}`.",
                    )


def _words(items: tuple[Node | Span, ...]) -> Iterator[str]:
    """The words that are written as items, or as their coordinates."""
    for item in items:
        if isinstance(item, Tuple):
            yield from _words(item.parts)
        elif isinstance(item, Constant):
            yield from (part for part in coordinates(item.label) if isinstance(part, str))


def _taken_as_labels(node: Node) -> Iterator[Node]:
    """The parts of a point's name, but for the arguments of `join`, `meet` and `rank`, which know the top."""
    for child in children(node):
        yield child
        if not isinstance(child, Call) or child.function in OPERATIONS:
            yield from _taken_as_labels(child)


def _check_words(node: Node, beside_values: bool = True) -> None:
    """A word that is used as a number is a value of the target, which is plain only next to an xi."""
    if isinstance(node, Comparison | Membership):
        beside_values = mentions_map(node)
    arithmetic = isinstance(node, Call) and node.function in OPERATIONS
    words = [x.label for x in children(node) if isinstance(x, Constant) and not isinstance(x.label, int)]
    if words and arithmetic and not beside_values:
        raise InputError(
            f"the label {quoted(words[0])} is used as a number",
            "Write the number or a parameter in its place.",
        )
    for child in children(node):
        in_range = isinstance(node, Aggregate) and child is not node.body
        _check_words(child, beside_values and not in_range and not isinstance(node, Reference | Apply))


def ignores_direction(node: Node) -> bool:
    """Whether turning the poset and a chain target upside down surely keeps the constraint."""
    if isinstance(node, Keyword):
        return node.name not in ("associative", "idempotent")
    if isinstance(node, Comparison):
        return node.symbol in ("=", "!=") and all(map(_is_labelled, (node.left, node.right)))
    if isinstance(node, Aggregate) and node.function in ("all", "any"):
        return all(map(ignores_direction, (node.body, *node.guards)))
    return isinstance(node, Connective) and all(map(ignores_direction, node.arguments))


def _is_labelled(node: Node) -> bool:
    """Whether it is the value at a point that is named without the order."""
    return isinstance(node, Reference) and all(
        isinstance(part, int | str)
        or (isinstance(part, Constant) and quoted(part.label)[1:-1].lower() not in EXTREMES)
        or (isinstance(part, Call) and part.function in OPERATIONS)
        for argument in node.arguments
        for part in walk(argument)
    )


def doubts(constraint: Aggregate, sides: Sides, in_series: bool) -> Iterator[tuple[str, str]]:
    """The cause and the fix of each warning. A case with parameters is `in_series`, and may be degenerate."""
    nodes = list(walk(constraint))
    uses = Counter(node for node in nodes if isinstance(node, str))
    uses.update(node.variable for node in nodes if isinstance(node, Apply))
    unstated = [b.names[0] for b in constraint.binders if not b.stated and b.names != (LENGTH,)]
    once = [name for name in unstated if uses[name] == 1]
    # Beside a single xi(…), a variable that is used once just says "any coordinate", as in xi(i,j) <= i.
    if once and len({node for node in nodes if isinstance(node, Reference)}) > 1:
        which = f"{once[0]} is" if len(once) == 1 else f"{', '.join(once[:-1])} and {once[-1]} are"
        yield f"{which} used only once", f"If that is meant, end with `for all {', '.join(once)}`."
    if "_" in unstated and uses["_"] > 1:
        yield "_ is one variable, with the same value at each place", "Use a letter for each coordinate."
    for node in nodes:
        if isinstance(node, Aggregate):
            yield from _numbers_for_points(node, sides.points)
            for binder in node.binders:
                # sum(1 for x in points) has a use for a variable that it does not mention.
                if binder.stated and not any(map(uses.get, binder.names)) and mentions_map(node.body):
                    yield f"the variable {binder.names[0]} is stated and never used", "Check its spelling."
        elif isinstance(node, Comparison | Membership):
            yield from _foreign_values(node, sides, in_series)
        if not in_series:
            yield from _falling_ranges(node, sides)
    named = {node.name for node in nodes if isinstance(node, Keyword)}
    if "symmetric" in named or ("commutative" in named and has_odd_arity(sides.points)):
        yield from _permuted_in_vain(sides.points, in_series)
    if sides.points.captioned or sides.values.captioned:
        yield from _captions_of_others(nodes, sides)


def _captions_of_others(nodes: list[Node], sides: Sides) -> Iterator[tuple[str, str]]:
    """NetworkX's GML numbers the nodes from 0, and displays their names, which may be numbers too."""
    for side, name in _written_names(nodes, sides):
        own = side.numbers.get(name)
        # Nothing is in doubt if the element of that identifier is displayed under it too.
        if own is not None and name in side.captioned and own not in side.captioned[name]:
            word, other = side.text(own), side.text(side.captioned[name][0])
            yield (
                f"{word} is the identifier of one {side.noun}, which is taken,"
                f" and the displayed name of the {side.noun} {other}",
                f"To say which you mean, write v with `for v in {{{word}}}` or `for v in {{{other}}}`.",
            )


def _written_names(nodes: list[Node], sides: Sides) -> Iterator[tuple[Side, Name]]:
    """Each point or value that is named in so many words, with its poset."""
    binders = [binder for node in nodes if isinstance(node, Aggregate) for binder in node.binders]
    ranges: dict[object, Side] = {"points": sides.points, "values": sides.values}
    homes: dict[object, Side] = {b.names: ranges[b.over] for b in binders if b.over in ranges}
    for node in nodes:
        parts = children(node)
        if isinstance(node, Reference):
            yield from ((sides.points, name) for name in [_spelled(Tuple(parts))] if name)
        elif isinstance(node, Comparison | Membership) or getattr(node, "function", "") in ("join", "meet"):
            beside = [sides.values if isinstance(x, Reference) else homes.get((x,)) for x in parts]
            if side := next(filter(None, beside), None):
                yield from ((side, name) for name in map(_spelled, parts) if name)


def _spelled(node: Node) -> Name | None:
    """The coordinates of a label that is written out."""
    if isinstance(node, Tuple):
        names = [name for name in map(_spelled, node.parts) if name]
        return sum(names, ()) if len(names) == len(node.parts) else None
    if isinstance(node, Constant):
        return coordinates(node.label)
    return None if (number := _literal(node)) is None else (number,)


def _permuted_in_vain(points: Side, in_series: bool) -> Iterator[tuple[str, str]]:
    """`symmetric` is meant for a poset whose coordinates can be permuted."""
    if max(points.lengths, default=2) >= 2:
        if not permutes(points):
            yield (
                f"coordinates are permuted, which is no symmetry of the points {points.examples()}",
                "Write the equalities that you mean, or count up to `automorphisms`.",
            )
    elif not (in_series and points.is_chain):  # as B(n) is for n = 1
        yield (
            "nothing is ruled out, since the points have no coordinates to permute",
            "For a mirror image, write xi(i) = xi(n + 1 - i).",
        )


def _literal(node: Node | Span) -> int | None:
    if isinstance(node, Call) and node.function == "-" and isinstance(node.arguments[0], int):
        return -node.arguments[0]
    if isinstance(node, Constant) and isinstance(node.label, int):
        return node.label
    return node if isinstance(node, int) else None


def _falling_ranges(node: Node, sides: Sides) -> Iterator[tuple[str, str]]:
    """{3,…,1} looks like three numbers. Among labels that have an order of their own, it may hold some."""
    if isinstance(node, Aggregate):
        items = [item for binder in node.binders if isinstance(binder.over, tuple) for item in binder.over]
    else:
        items = list(node.items) if isinstance(node, Membership) and sides.standard else []
    for item in items:
        if isinstance(item, Span):
            low, high = _literal(item.low), _literal(item.high)
            if low is not None and high is not None and low > high:
                yield f"the range from {quoted(low)} to {quoted(high)} is empty", "Put the smaller end first."


def _foreign_values(
    node: Comparison | Membership, sides: Sides, in_series: bool
) -> Iterator[tuple[str, str]]:
    """A value is compared with a number below all values, or is said to equal one above them."""
    if isinstance(node, Membership):
        items = node.items if isinstance(node.term, Reference) else ()
    else:
        both = (node.left, node.right), (node.right, node.left)
        items = tuple(other for side, other in both if isinstance(side, Reference))
    if not (items and sides.size and sides.numeric):
        return
    numbers = sides.values.integers if not sides.standard and sides.values.is_numbered else (1, sides.size)
    exact = not in_series and (isinstance(node, Membership) or node.symbol in ("=", "!="))
    for end in ends(items):
        if (number := _literal(end)) is not None and number < numbers[0]:
            yield f"{quoted(number)} is no value: values run from {numbers[0]}", "Count them from there."
        elif number is not None and number > numbers[-1] and exact and end in items:
            yield f"{quoted(number)} is no value: values end at {numbers[-1]}", "Check the target."


def _numbers_for_points(aggregate: Aggregate, points: Side) -> Iterator[tuple[str, str]]:
    """On Divisors(12), `if i <= j` compares numbers, though it reads like the order of the poset."""
    names = {binder.names[0] for binder in aggregate.binders if binder.over == "coordinates"}
    if not names or points.lengths != [1] or not points.poset.covers or points.is_numbered:
        return
    for node in walk(aggregate):
        if isinstance(node, Comparison) and node.symbol[0] in "<>" and {node.left, node.right} <= names:
            yield (
                f"{node.left} {node.symbol} {node.right} compares numbers, not points of the poset",
                f"End with `for {node.left}, {node.right} in points`, or with a range of numbers.",
            )
