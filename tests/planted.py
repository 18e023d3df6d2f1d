"""Counters with one realistic bug each: a counter of the kind users write, and our own engines, edited.

Each is a function of this module, for `--function mine=planted:NAME`. `sound` has no bug.
"""

import importlib
import inspect
import itertools
from functools import cache
from typing import NamedTuple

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


class Edit(NamedTuple):
    old: str
    new: str
    module: str | None = None
    """The engine's module whose source is edited, or None for `COUNTER`."""


STRUCTURAL = {
    "dropped_cover": Edit("for a, b in covers]", "for a, b in covers[:-1]]"),
    "dropped_fifth_cover": Edit("for a, b in covers]", "for a, b in covers[:4] + covers[5:]]"),
    "lost_isolated_point": Edit("for part in parts:", "for part in [p for p in parts if len(p) > 1]:"),
    "ignored_pin": Edit("allowed[x] if v", "(allowed[x] if len(allowed[x]) != 1 else values) if v"),
    "filled_hole": Edit(
        "in allowed[x] if",
        "in values if allowed[x] and allowed[x][0] <= v <= allowed[x][-1] and",
    ),
    "strict_for_weak": Edit("u <= v", "u < v"),
    "reversed_direction": Edit("u <= v", "u >= v"),
    "assumes_sorted_points": Edit("(a, b, lambda", "(min(a, b), max(a, b), lambda"),
    "transposed_pair": Edit("(u, v) in ok", "(v, u) in ok"),
    "wrong_sign": Edit("(-1) ** (len(values) - len(kept))", "(-1) ** (len(values) - len(kept) == 1)"),
    "target_always_three": Edit("problem.target + 1", "4"),
    "cnf_dropped_cover": Edit("in problem.covers for t", "in problem.covers[1:] for t", ENCODING),
    "cnf_unordered_thresholds": Edit("range(1, thresholds)]", "range(2, thresholds)]", ENCODING),
    "cnf_free_helper": Edit("[[variables, *differs], *(", "[*(", ENCODING),
    "cnf_reversed": Edit("for x, y in problem.covers", "for y, x in problem.covers", ENCODING),
    "cp_strict": Edit("xi[lower] <= xi[upper]", "xi[lower] < xi[upper]", "homcheck.solvers.cp.original"),
    "cp_misses_a_value": Edit("problem.target + 1) if", "problem.target) if", "homcheck.solvers.cp.original"),
}
ARITHMETIC = {
    "wraps_at_32_bits": Edit("    return total", "    return total % 2**32"),
    "wraps_at_64_bits": Edit("    return total", "    return total % 2**64"),
    "rounds_through_a_float": Edit("    return total", "    return int(float(total))"),
}


@cache
def _edited(old, new, module):
    source = inspect.getsource(importlib.import_module(module)) if module else COUNTER
    assert old in source, f"{old!r} is no longer there"
    names = {"Unsupported": Unsupported, "__name__": __name__}
    exec(source.replace(old, new), names)
    if module == ENCODING:  # which counts nothing itself
        enumeration = importlib.import_module("homcheck.solvers.sat.enumeration")
        enumeration.encode = names["encode"]
        return enumeration.count
    return names["count"]


def _engine(edit):
    def count(problem):
        if edit.module and problem.size > 8:
            raise Unsupported("too large")
        return _edited(*edit)(problem, Budget())

    return count


globals().update({name: _engine(edit) for name, edit in (STRUCTURAL | ARITHMETIC).items()})
sound = _engine(Edit("", ""))


def _general(formulas=lambda problem: problem.formulas, at_most=lambda problem, a, b: problem.at_most(a, b)):
    """Brute force on any target and with formulas. A bug replaces one of the two arguments."""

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
