"""A problem as a file for an outside program."""

import json
from collections.abc import Iterable
from typing import Any

from homcheck.model import Budget, Problem
from homcheck.model.declines import BeyondVersion1
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Term, Value, ValueAt


def _basic_part(problem: Problem, budget: Budget) -> dict[str, Any]:
    entries = sum(domain.bit_count() for domain in problem.domains)
    sizes: dict[int, int] = {}
    for pair in problem.pairs:
        if id(pair.rows) not in sizes:
            sizes[id(pair.rows)] = sum(row.bit_count() for row in pair.rows)
        entries += 8 * sizes[id(pair.rows)]
    if 16 * entries > budget.memory:
        raise MemoryError("the lists of allowed values would not fit in memory")
    return {
        "size": problem.size,
        "covers": problem.covers,
        "target": problem.target,
        "allowed": problem.allowed,
        "pairs": [{"points": pair.points, "allowed": pair.allowed} for pair in problem.pairs],
        "surjective": problem.surjective,
    }


def problem_json(problem: Problem, budget: Budget) -> str:
    if not problem.basic:
        raise BeyondVersion1
    return json.dumps({"version": 1, **_basic_part(problem, budget)}) + "\n"


def problem_json2(problem: Problem, budget: Budget) -> str:
    steps = problem.order.covers if problem.order else [(v, v + 1) for v in range(problem.target - 1)]
    document = {
        "version": 2,
        **_basic_part(problem, budget),
        "target_covers": [(lower + 1, upper + 1) for lower, upper in steps],
        **flattened(problem.formulas),
    }
    return json.dumps(document) + "\n"


def flattened(formulas: Iterable[Term]) -> dict[str, list[Any]]:
    """Terms as plain data: each is listed once, after its arguments, which it names by their places."""
    functions: dict[Function, int] = {}
    terms: list[dict[str, Any]] = []
    places: dict[str, int] = {}
    seen: dict[int, int] = {}

    def node(term: Term) -> dict[str, Any]:
        if isinstance(term, int):
            return {"op": "constant", "value": int(term)}
        if isinstance(term, Value):
            return {"op": "xi", "point": term.point}
        arguments = {"arguments": [place(argument) for argument in term.arguments]}
        match term:
            case Lookup(function) | ValueAt(function):
                op = "lookup" if isinstance(term, Lookup) else "xi_at"
                return {"op": op, **arguments, "function": functions.setdefault(function, len(functions))}
            case Sum():
                return {"op": "sum", **arguments, "factors": term.factors, "constant": term.constant}
            case Compare() | Logic():
                return {"op": term.symbol, **arguments}

    def place(term: Term) -> int:
        if id(term) not in seen:
            seen[id(term)] = places.setdefault(repr(made := node(term)), len(terms))
            if seen[id(term)] == len(terms):
                terms.append(made)
        return seen[id(term)]

    roots = [place(formula) for formula in list(formulas)]
    tables = [{"domains": [list(span) for span in f.ranges], "entries": f.entries} for f in functions]
    return {"functions": tables, "terms": terms, "formulas": roots}


def problem_cnf(problem: Problem, budget: Budget) -> str:
    from homcheck.solvers.sat.encoding import encode

    return encode(problem, budget).dimacs()


FORMATS = {"cnf": problem_cnf, "json": problem_json, "json2": problem_json2}
