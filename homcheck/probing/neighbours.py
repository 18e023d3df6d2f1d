"""Small changes to a map that keep it order-preserving."""

import random
from collections.abc import Sequence

from homcheck.model import Problem


def neighbour(problem: Problem, values: Sequence[int], rng: random.Random) -> tuple[int, ...]:
    """One to three random moves away, which may end where they began. A bijection stays one."""
    xi = list(values)
    is_bijective = problem.surjective and problem.size == problem.target == len(set(xi))
    for _ in range(rng.choice([1, 1, 2, 3]) if xi else 0):
        if is_bijective:
            _swap(problem, xi, rng)
        else:
            _move(problem, xi, rng)
    return tuple(xi)


def _swap(problem: Problem, xi: list[int], rng: random.Random) -> None:
    x = rng.randrange(problem.size)
    y = xi.index(xi[x] % problem.target + 1)
    xi[x], xi[y] = xi[y], xi[x]
    if not (_fits(problem, xi, x) and _fits(problem, xi, y)):
        xi[x], xi[y] = xi[y], xi[x]


def _move(problem: Problem, xi: list[int], rng: random.Random) -> None:
    """Give a point another value. In a chain, the points above or below it give way."""
    x, poset = rng.randrange(problem.size), problem.poset
    old, step = xi[x], rng.choice([-1, 1])
    xi[x] = (
        old + step
        if rng.random() < 0.7 and 1 <= old + step <= problem.target
        else rng.randint(1, problem.target)
    )
    if problem.order:
        xi[x] = xi[x] if _fits(problem, xi, x) else old
        return
    beyond, pushed = poset.upper_covers if xi[x] > old else poset.lower_covers, [x]
    while pushed:
        for y in beyond[pushed.pop()]:
            if (xi[y] - xi[x]) * (xi[x] - old) < 0:
                xi[y] = xi[x]
                pushed.append(y)


def _fits(problem: Problem, xi: list[int], x: int) -> bool:
    lower, upper = problem.poset.lower_covers[x], problem.poset.upper_covers[x]
    return all(problem.at_most(xi[y], xi[x]) for y in lower) and all(
        problem.at_most(xi[x], xi[y]) for y in upper
    )
