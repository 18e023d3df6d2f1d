"""Counters with one realistic bug each: a counter of the kind users write, and our own engines, edited."""

import importlib
import inspect
import itertools
from functools import cache

from homcheck import Unsupported, full_model
from homcheck.model import Budget
from homcheck.model.terms import value_of

COUNTER = """
import itertools, math

def count(problem, budget):
    covers, allowed, pairs = problem.covers, problem.allowed, problem.pairs
    values = range(1, problem.target + 1)
    if not problem.surjective:
        return within(covers, allowed, pairs, values)
    subsets = (kept for n in range(len(values) + 1) for kept in itertools.combinations(values, n))
    return sum((-1) ** (len(values) - len(kept)) * within(covers, allowed, pairs, kept) for kept in subsets)

def within(covers, allowed, pairs, values):
    rules = [(a, b, lambda u, v: u <= v) for a, b in covers]
    rules += [(*p.points, lambda u, v, ok=set(p.allowed): (u, v) in ok) for p in pairs]
    parts = [{x} for x in range(len(allowed))]
    for a, b, _ in rules:
        joined = set().union(*(part for part in parts if part & {a, b}))
        parts = [part for part in parts if not part & joined] + [joined]
    total = 1
    for part in parts:
        if len(values) ** len(part) > 5000:
            raise Unsupported("too large")
        choices = itertools.product(*([v for v in allowed[x] if v in values] for x in part))
        maps = (dict(zip(part, choice)) for choice in choices)
        total = total * sum(all(holds(f[a], f[b]) for a, b, holds in rules if a in f) for f in maps)
    return total
"""
ENCODING = "homcheck.solvers.sat.encoding"
STRUCTURAL = {
    "dropped_cover": (None, "for a, b in covers]", "for a, b in covers[:-1]]"),
    "dropped_fifth_cover": (None, "for a, b in covers]", "for a, b in covers[:4] + covers[5:]]"),
    "lost_isolated_point": (None, "for part in parts:", "for part in [p for p in parts if len(p) > 1]:"),
    "ignored_pin": (None, "allowed[x] if v", "(allowed[x] if len(allowed[x]) != 1 else values) if v"),
    "filled_hole": (
        None,
        "in allowed[x] if",
        "in values if allowed[x] and allowed[x][0] <= v <= allowed[x][-1] and",
    ),
    "strict_for_weak": (None, "u <= v", "u < v"),
    "reversed_direction": (None, "u <= v", "u >= v"),
    "assumes_sorted_points": (None, "(a, b, lambda", "(min(a, b), max(a, b), lambda"),
    "transposed_pair": (None, "(u, v) in ok", "(v, u) in ok"),
    "wrong_sign": (None, "(-1) ** (len(values) - len(kept))", "(-1) ** (len(values) - len(kept) == 1)"),
    "target_always_three": (None, "problem.target + 1", "4"),
    "cnf_dropped_cover": (ENCODING, "in problem.covers for t", "in problem.covers[1:] for t"),
    "cnf_unordered_thresholds": (ENCODING, "range(1, thresholds)]", "range(2, thresholds)]"),
    "cnf_free_helper": (ENCODING, "[[variables, *differs], *(", "[*("),
    "cnf_reversed": (ENCODING, "for x, y in problem.covers", "for y, x in problem.covers"),
    "cp_strict": ("homcheck.solvers.cp.original", "xi[lower] <= xi[upper]", "xi[lower] < xi[upper]"),
    "cp_misses_a_value": ("homcheck.solvers.cp.original", "problem.target + 1) if", "problem.target) if"),
}
ARITHMETIC = {
    "wraps_at_32_bits": (None, "    return total", "    return total % 2**32"),
    "wraps_at_64_bits": (None, "    return total", "    return total % 2**64"),
    "rounds_through_a_float": (None, "    return total", "    return int(float(total))"),
}


@cache
def _edited(module, old, new):
    source = inspect.getsource(importlib.import_module(module)) if module else COUNTER
    assert old in source, f"{old!r} is no longer there"
    names = {"Unsupported": Unsupported, "__name__": __name__}
    exec(source.replace(old, new), names)
    if module == ENCODING:
        enumeration = importlib.import_module("homcheck.solvers.sat.enumeration")
        enumeration.encode = names["encode"]
        return enumeration.count
    return names["count"]


def _engine(edit):
    def count(problem):
        if edit[0] and problem.size > 8:
            raise Unsupported("too large")
        return _edited(*edit)(problem, Budget())

    return count


globals().update({name: _engine(edit) for name, edit in (STRUCTURAL | ARITHMETIC).items()})
sound = _engine((None, "", ""))


def _general(formulas=lambda problem: problem.formulas, at_most=lambda problem, a, b: problem.at_most(a, b)):
    @full_model
    def count(problem):
        if problem.target**problem.size > 2000:
            raise Unsupported("too large")
        return sum(
            all(at_most(problem, xi[a], xi[b]) for a, b in problem.covers)
            and all(rows[xi[a]] >> xi[b] & 1 for a, b, rows in problem.pairs)
            and all(value_of(formula, xi) for formula in formulas(problem))
            and (not problem.surjective or len(set(xi)) == problem.target)
            for xi in itertools.product(*problem.allowed)
        )

    return count


GENERAL = {
    "dropped_formula": _general(formulas=lambda problem: problem.formulas[:-1]),
    "target_taken_for_a_chain": _general(at_most=lambda problem, a, b: a <= b),
}
globals().update(GENERAL)
