"""The `recursion` engine: h(R) is the sum of the coefficients a_T(R), and Theorem 2 gives those."""

from functools import cache
from time import monotonic

from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.model.masks import interval
from homcheck.recursion.constraints import Covers, Domains, components, without_pairs
from homcheck.recursion.planning import plan

_INTERPRETER = 50 << 20  # bytes that are not ours to spend


def count(problem: Problem, budget: Budget) -> int:
    if not problem.basic:
        raise Unsupported("it takes no formulas, and only a chain as the target")
    if problem.target > 3:
        raise Unsupported("the recursion counts maps to chains of up to 3 values")
    deadline = monotonic() + budget.seconds
    poset, domains = without_pairs(problem)

    @cache
    def connected(covers: Covers, domains: Domains) -> int:
        if not covers:
            return domains[0].bit_count()
        seconds = max(0, deadline - monotonic())
        return plan(
            Poset(range(len(domains)), covers), domains, seconds, budget.memory - _INTERPRETER
        ).count()

    def within(values: int) -> int:
        parts = components(poset, [domain & values for domain in domains])
        total = 1
        for part in sorted(parts, key=lambda part: -len(part[1])):  # the likeliest to be declined first
            total *= connected(*part) ** parts[part]
        return total

    every = interval(1, problem.target)
    if not problem.surjective:
        return within(every)
    # Inclusion and exclusion on the values missed. With no other constraint this is h - 3 #D + 3.
    return sum(
        -within(every ^ missed) if missed.bit_count() % 2 else within(every ^ missed)
        for missed in range(0, every + 1, 2)
    )
