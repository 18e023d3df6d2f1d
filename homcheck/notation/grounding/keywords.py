"""The constraints that have a name."""

from collections.abc import Sequence

from homcheck.model import InputError, limits
from homcheck.notation.constraints.names import Name, quoted
from homcheck.notation.constraints.syntax import LENGTH, Aggregate, Binder, Comparison, Node, Reference
from homcheck.notation.grounding.elements import Sides
from homcheck.notation.grounding.side import Side

PAIRWISE = ("strict", "symmetric", "commutative", "injective")


def most_pairs(name: str, sides: Sides) -> int:
    """A bound on the number of `pairs`, which is known before they are listed."""
    poset = sides.points.poset
    if name == "injective":
        return poset.size * (poset.size - 1) // 2
    return len(poset.covers) if name == "strict" else poset.size


def pairs(name: str, sides: Sides) -> list[tuple[str, Sequence[tuple[int, int]]]]:
    """A keyword that compares the values of two points at a time: each comparison, with its points."""
    points, poset = sides.points, sides.points.poset
    if name == "strict":
        return [("<", poset.covers)]
    if name == "injective":
        limits.GROUND_CONSTRAINTS.check(most_pairs(name, sides))
        related = [above | below for above, below in zip(poset.above, poset.below, strict=True)]
        apart = [(x, y) for y, mask in enumerate(related) for x in range(y) if not mask >> x & 1]
        return [("<", poset.covers), ("!=", apart)]
    if name == "commutative" and not has_odd_arity(points):
        return [("=", _swapped_pairs(sides))]
    return [("=", _permuted_pairs(points))]


def _permuted_pairs(points: Side) -> list[tuple[int, int]]:
    """Each point with the first one that has the same coordinates in another order."""
    if points.words and points.lengths == [1]:
        raise InputError(
            "symmetric permutes coordinates, and these points have none",
            "Use it on a power such as C3^2, or write equalities such as xi(a) = xi(b).",
        )
    first: dict[tuple[str, ...], int] = {}
    found = [
        (first.setdefault(tuple(sorted(map(repr, x))), point), point) for x, point in points.numbers.items()
    ]
    return [(leader, point) for leader, point in found if leader != point]


def has_odd_arity(points: Side) -> bool:
    return len(points.lengths) == 1 and points.lengths[0] % 2 == 1 and points.lengths[0] > 1


def permutes(points: Side) -> bool:
    """Whether all permutations of coordinates are automorphisms: a swap and a rotation generate them."""
    covers = set(points.poset.covers)
    for moved in ([x[1:2] + x[:1] + x[2:] for x in points.numbers], [x[1:] + x[:1] for x in points.numbers]):
        image = [points.numbers.get(name, -1) for name in moved]
        if -1 in image or any((image[x], image[y]) not in covers for x, y in covers):
            return False
    return True


def _takes_tuples(sides: Sides, arity: int) -> bool:
    """Whether the values have several coordinates, and the points are the tuples of `arity` values."""
    points, values = sides.points, sides.values
    if len(values.lengths) != 1 or (width := values.lengths[0]) == 1 or points.lengths != [arity * width]:
        return False
    return points.poset.size == sides.size**arity and all(
        name[place * width : (place + 1) * width] in values.numbers
        for name in points.numbers
        for place in range(arity)
    )


def _check_binary(name: str, sides: Sides) -> None:
    """The map must be an operation of two arguments that come from one set."""
    points = sides.points
    if not points.poset.size or _takes_tuples(sides, 2):
        return
    if points.lengths != [2]:
        other = ", or write `symmetric` to permute all coordinates" if name == "commutative" else ""
        raise InputError(
            f"{name} needs a map of two arguments, and the points are {points.examples()}",
            f"Use a square such as C3 x C3{other}.",
        )
    parts = points.all_coordinates
    wanted = (
        (x[::-1] for x in points.numbers) if name == "commutative" else ((a, b) for a in parts for b in parts)
    )
    if absent := next((x for x in wanted if x not in points.numbers), None):
        cause = f"{name} needs the point {quoted(absent)}, which does not exist"
        raise InputError(cause, "Use a square such as C3 x C3.")


def _swapped_pairs(sides: Sides) -> list[tuple[int, int]]:
    def swapped(name: Name) -> int:
        return sides.points.numbers[name[len(name) // 2 :] + name[: len(name) // 2]]

    _check_binary("commutative", sides)
    return [(x, y) for name, x in sides.points.numbers.items() if x < (y := swapped(name))]


def spelled_out(name: str, sides: Sides) -> Aggregate:
    """Any other keyword, in the language itself."""

    def xi(*arguments: Node) -> Reference:
        return Reference(arguments)

    if name == "surjective":
        taken = Aggregate("any", Comparison("=", xi("x"), "v"), (Binder(("x",), "points"),))
        return Aggregate("all", taken, (Binder(("v",), "values"),))
    if name == "associative":
        _check_binary(name, sides)
        tuples = _takes_tuples(sides, 2)
        binders = tuple(Binder((x,), "values" if tuples else "coordinates") for x in "abc")
        return Aggregate("all", Comparison("=", xi(xi("a", "b"), "c"), xi("a", xi("b", "c"))), binders)
    points = sides.points
    if 1 in points.lengths or _takes_tuples(sides, 1):
        raise InputError(
            "idempotent has two meanings for a map of one argument",
            "Write `xi(xi(x)) = xi(x) for x in points`, or `xi(x) = x for x in points` for the identity.",
        )
    arity = max(points.lengths, default=0) // max([1, *sides.values.lengths])
    if arity > 1 and _takes_tuples(sides, arity):
        return Aggregate("all", Comparison("=", xi(*"a" * arity), "a"), (Binder(("a",), "values"),))
    binders = Binder(("a",), "coordinates"), Binder((LENGTH,), "lengths")
    return Aggregate("all", Comparison("=", Reference(("a",), repeated=True), "a"), binders)
