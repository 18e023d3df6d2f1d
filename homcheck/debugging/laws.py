"""Identities between counts. An engine that breaks one is wrong, whatever other engines say."""

import math
import random
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from homcheck.builders import named
from homcheck.debugging import transforms
from homcheck.model import Problem
from homcheck.model.terms import Logic

_MOST_PARTS = 7


class Law(NamedTuple):
    """The count of the first problem is `combine` of the counts of the others."""

    name: str
    problems: list[Problem]
    combine: Callable[[Iterable[int]], int] = sum

    def holds(self, counts: list[int]) -> bool:
        return counts[0] == self.combine(counts[1:])


def random_law(problem: Problem, rng: random.Random) -> Law:
    """One whose problems are all `basic` if this one is."""
    name = rng.choice(["relabelling", "duality", "direct sum", "split by a value"])
    if problem.formulas and rng.random() < 0.3:
        *others, last = problem.formulas
        opposite = replace(problem, formulas=(*others, Logic("not", (last,))))
        return Law("split by a formula", [replace(problem, formulas=tuple(others)), problem, opposite])
    if problem.order is not None and not problem.formulas and rng.random() < 0.3:
        values = rng.sample(range(1, problem.target + 1), problem.target)
        return Law("relabelling the target", [problem, transforms.with_values(problem, values)])
    if name == "direct sum" and not problem.surjective:
        larger = [named.chain(2), named.SMALL["V"]] if problem.size < 7 else []
        small = rng.choice([named.chain(1), *larger])
        parts = [problem, transforms.unconstrained(problem, small)]
        return Law(name, [transforms.beside(problem, small), *parts], math.prod)
    if name == "split by a value" and problem.size and problem.target <= _MOST_PARTS:
        return Law(name, [problem, *transforms.by_value(problem, rng.randrange(problem.size))])
    if name == "duality":
        return Law(name, [problem, transforms.dual(problem)])
    shuffled = transforms.induced(problem, rng.sample(range(problem.size), problem.size))
    return Law("relabelling", [problem, shuffled])
