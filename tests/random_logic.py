"""Seeded small problems with any target and every kind of term, and their answers by the definition.

The fuzzer's `Formulas` draws terms that a case file can state, and may never change its draws. These go
further: they share subterms, have tables over sparse and very wide ranges, and need no point and no value.
"""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace

from oracle import pair, random_poset, random_problem

from homcheck.model import Poset, Problem
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Value, ValueAt

MOST_ENTRIES = 150


class Terms:
    """Draws terms, each with a range that holds its values. Some are used again as the same object."""

    def __init__(self, rng, size, target):
        self.rng, self.size, self.values = rng, size, range(1, target + 1)
        self.drawn = []

    def function(self, depth, entries):
        """A random table of these entries, and its arguments."""
        arguments = [self.term(depth - 1) for _ in range(self.rng.choice([1, 1, 2, 2, 3]))]
        while math.prod(len(span) for _, span in arguments) > MOST_ENTRIES:
            arguments.pop()
        ranges = tuple(span for _, span in arguments)
        table = tuple(self.rng.choice(entries) for _ in itertools.product(*ranges))
        return Function(ranges, table), tuple(term for term, _ in arguments)

    def term(self, depth):
        if self.drawn and self.rng.random() < 0.15:
            return self.rng.choice(self.drawn)
        self.drawn.append(self.new_term(depth))
        return self.drawn[-1]

    def new_term(self, depth):
        rng = self.rng
        compound = ["at", "at", "lookup", "sum", "sum", "formula"] if depth > 0 else []
        kind = rng.choice([*["value"] * 4, "number", *compound])
        if kind == "value" and self.size:
            return Value(rng.randrange(self.size)), self.values
        if kind == "at" and self.size:
            return ValueAt(*self.function(depth, range(self.size))), self.values
        if kind == "lookup":
            spans = [self.values or range(1), range(-2, 3), range(0, 9, 4), range(0, 10**6, 400_000)]
            span = rng.choice(spans)
            return Lookup(*self.function(depth, span)), span
        if kind == "sum":
            return self.sum(depth)
        if kind == "formula":
            return self.formula(depth - 1), range(2)
        number = rng.randint(0, 4)
        return number, range(number, number + 1)

    def sum(self, depth):
        parts = [self.term(depth - 1) for _ in range(self.rng.randint(0, 4))]
        factors = tuple(self.rng.choice([1, 1, 1, -1, -1, 2, -3, 0]) for _ in parts)
        least = most = constant = self.rng.randint(-2, 2)
        for factor, (_, span) in zip(factors, parts, strict=True):
            ends = factor * span.start, factor * (span.stop - 1)
            least, most = least + min(ends), most + max(ends)
        return Sum(factors, tuple(term for term, _ in parts), constant), range(least, most + 1)

    def formula(self, depth):
        rng = self.rng
        kind = rng.choice(["compare"] * 5 + ["lookup"] + ["and", "or", "or", "not"] * (depth > 0))
        if kind == "compare":
            return Compare(
                rng.choice(["=", "!=", "<", "<=", "<="]), (self.term(depth)[0], self.term(depth)[0])
            )
        if kind == "lookup":
            return Lookup(*self.function(depth, [0, 1, 1])) if rng.random() < 0.9 else rng.choice([0, 1, 1])
        count = 1 if kind == "not" else rng.choice([0, 1, 2, 2, 2, 3, 3])
        return Logic(kind, tuple(self.formula(depth - 1) for _ in range(count)))


def random_general(seed, most_points=5, most_target=5):
    """Formulas that leave no map are mostly drawn again, since a count of 0 shows little."""
    rng = random.Random(f"logic {seed}")
    problem = random_problem(seed, most_points, most_target)
    if rng.random() < 0.5:
        problem = replace(problem, order=random_poset(rng, problem.target))
    if problem.size > 1 and rng.random() < 0.15:
        equal = pair(*rng.sample(range(problem.size), 2), problem.target, lambda a, b: a == b)
        problem = replace(problem, pairs=(*problem.pairs, equal))
    terms, maps = Terms(rng, problem.size, problem.target), accepted(problem)
    for _ in range(rng.choice([0, 1, 1, 2, 3, 5])):
        stricter = replace(problem, formulas=(*problem.formulas, terms.formula(rng.randint(0, 3))))
        left = list(filter(stricter.accepts, maps))
        if left or not maps or rng.random() < 0.1:
            problem, maps = stricter, left
    return problem


def accepted(problem):
    return list(filter(problem.accepts, itertools.product(*problem.allowed)))


def random_weights(seed, problem):
    rng = random.Random(seed)
    return [[0, *(rng.choice([0, 0, 1, 2, 7]) for _ in range(problem.target))] for _ in range(problem.size)]


def by_weight(maps, weights):
    return dict(Counter(sum(row[value] for row, value in zip(weights, xi, strict=True)) for xi in maps))


def random_sparse(seed, count):
    """Too many points for brute force, and few enough constraints for components to recur."""
    rng = random.Random(f"sparse {seed}")
    size, target = rng.randint(7, 11), rng.choice([2, 3, 3, 4])
    relations = [(a, b) for a in range(size) for b in range(a + 1, min(a + 4, size)) if rng.random() < 0.45]
    problem = Problem.unconstrained(Poset.generated(range(size), relations), target)
    problem = replace(problem, order=random_poset(rng, target) if rng.random() < 0.4 else None)
    problem = replace(problem, surjective=rng.random() < 0.15)
    terms = Terms(rng, size, target)
    total = Sum(tuple(rng.choice([1, 1, 2, -1]) for _ in range(size)), tuple(map(Value, range(size))))
    formulas = [terms.formula(rng.randint(1, 2)) for _ in range(rng.randint(1, 5))]
    formulas += [Compare(rng.choice(["=", "!=", "<="]), (total, size + rng.randrange(4)))] * rng.randrange(2)
    for formula in formulas:
        if count(stricter := replace(problem, formulas=(*problem.formulas, formula))):
            problem = stricter
    return problem
