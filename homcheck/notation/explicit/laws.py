"""The named laws of an operation, written out in the language itself."""

import itertools
from collections.abc import Sequence

from homcheck.model import InputError
from homcheck.notation.explicit.sides import Side, Sides, quoted


def spelled_out(keyword: str, sides: Sides, letters: Sequence[str]) -> str | None:
    """The law with these names for its variables, or None for a keyword that the explicit form has too."""
    points, (a, b, c) = sides.points, letters[:3]
    arity = len(points.factors) if _is_power_of_tuples(points) else 0
    if keyword == "symmetric" and points.words and points.lengths == [1]:
        fix = "Use it on a power such as C3^2, or write equalities such as xi(a) = xi(b)."
        raise InputError("symmetric permutes coordinates, and these points have none", fix)
    if keyword in ("associative", "commutative") and _takes_values(sides, 2):
        clause = "for {} in values"
    elif keyword == "idempotent":
        return _idempotent(sides, a)
    elif arity > 1 and (keyword == "commutative" or (keyword == "symmetric" and len(points.lengths) > 1)):
        # A swap and a rotation generate all permutations.
        names = list(letters[:arity])
        moved = dict.fromkeys(",".join(x) for x in ([b, a, *names[2:]], [*names[1:], a]))
        law = " and ".join(f"xi({','.join(names)}) = xi({other})" for other in moved)
        return f"{law} for {', '.join(names)} in points[1]"
    elif keyword == "commutative" and len(points.lengths) == 1 and points.lengths[0] in range(3, 1 << 30, 2):
        return "symmetric"
    elif keyword in ("associative", "commutative"):
        clause = "for {} in points[1]" if arity == 2 else _over_coordinates(keyword, points)
    else:
        return None
    if keyword == "commutative":
        return f"xi({a},{b}) = xi({b},{a}) " + clause.format(f"{a}, {b}")
    return f"xi(xi({a},{b}),{c}) = xi({a},xi({b},{c})) " + clause.format(f"{a}, {b}, {c}")


def _is_power_of_tuples(points: Side) -> bool:
    return len(set(points.factors)) == 1 and points.factors[0].is_wide


def _takes_values(sides: Sides, arity: int) -> bool:
    """Whether the values have several coordinates, and the points are exactly the rows of so many values."""
    points, values = sides.points, sides.values
    if not values.is_wide or points.size != values.size**arity:
        return False
    return {sum(row, ()) for row in itertools.product(values.names, repeat=arity)} == set(points.names)


def _over_coordinates(keyword: str, points: Side) -> str:
    """The map must be an operation of two arguments that come from one set."""
    if points.lengths != [2]:
        other = ", or write `symmetric` to permute all coordinates" if keyword == "commutative" else ""
        cause = f"{keyword} needs a map of two arguments, and the points are {points.examples()}"
        raise InputError(cause, f"Use a square such as C3 x C3{other}.")
    pairs = itertools.product(dict.fromkeys(part for name in points.names for part in name), repeat=2)
    wanted = (name[::-1] for name in points.names) if keyword == "commutative" else pairs
    if absent := next((x for x in wanted if x not in points.named), None):
        cause = f"{keyword} needs the point {quoted(absent)}, which does not exist"
        raise InputError(cause, "Use a square such as C3 x C3.")
    return "for all {}"


def _idempotent(sides: Sides, a: str) -> str:
    points, values = sides.points, sides.values
    if 1 in points.lengths or _takes_values(sides, 1):
        fix = "Write `xi(xi(x)) = xi(x) for x in points`, or `xi(x) = x for x in points` for the identity."
        raise InputError("idempotent has two meanings for a map of one argument", fix)
    arity = points.lengths[-1] // max([1, *values.lengths])
    if arity > 1 and _takes_values(sides, arity):
        return f"xi({','.join([a] * arity)}) = {a} for {a} in values"
    rows = (",".join([a] * count) for count in repeats(points)[-1 if values.is_wide else 0])
    return " and ".join(f"(xi({row}) = {a} for all {a})" for row in rows)


def repeats(points: Side) -> list[list[int]]:
    """The ways to read xi(i,…,i): with an argument for each coordinate, or for each whole factor."""
    flat, whole = [[x for x in points.lengths if x] or [1]], [[len(points.factors)]]
    return flat if not _is_power_of_tuples(points) else flat + whole if len(points.lengths) == 1 else whole
