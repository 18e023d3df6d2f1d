"""A problem as a file for an outside program."""

import json

from homcheck.model import Budget, Problem


def problem_json(problem: Problem, budget: Budget) -> str:
    entries = sum(domain.bit_count() for domain in problem.domains)
    sizes: dict[int, int] = {}
    for pair in problem.pairs:
        if id(pair.rows) not in sizes:
            sizes[id(pair.rows)] = sum(row.bit_count() for row in pair.rows)
        entries += 8 * sizes[id(pair.rows)]
    if 16 * entries > budget.memory:
        raise MemoryError("the lists of allowed values would not fit in memory")
    document = {
        "version": 1,
        "size": problem.size,
        "covers": problem.covers,
        "target": problem.target,
        "allowed": problem.allowed,
        "pairs": [{"points": pair.points, "allowed": pair.allowed} for pair in problem.pairs],
        "surjective": problem.surjective,
    }
    return json.dumps(document) + "\n"


def problem_cnf(problem: Problem, budget: Budget) -> str:
    from homcheck.solvers.sat.encoding import encode

    return encode(problem, budget).dimacs()


FORMATS = {"cnf": problem_cnf, "json": problem_json}
