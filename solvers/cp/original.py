"""The engine `cp`: OR-Tools' original CP solver, which counts its solutions without calling Python."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ortools.constraint_solver import pywrapcp

from homcheck.model import Budget, Problem, Skipped
from homcheck.solvers.cp.flattening import LARGEST, Model, flattened
from homcheck.solvers.cp.points import rising


def count(problem: Problem, budget: Budget) -> int:
    if (model := flattened(problem, budget)) is None:
        return 0
    solver = pywrapcp.Solver("maps")
    xi = _posted(problem, model, solver)
    # The limit on solutions is the only way for the search to end early, and then the count shows it.
    monitors = [solver.LastSolutionCollector(), solver.SolutionsLimit(budget.maps + 1)]
    solver.Solve(_search(problem, model, solver, xi), monitors)
    return _complete(solver.Solutions(), budget)


def weighted(problem: Problem, weights: Sequence[Sequence[int]], budget: Budget) -> dict[int, int] | None:
    if sum(map(max, weights)) > LARGEST:
        return None
    if (model := flattened(problem, budget)) is None:
        return {}
    solver = pywrapcp.Solver("maps")
    xi = _posted(problem, model, solver)
    parts = [solver.Element(list(row), xi[at]).Var() for row, at in zip(weights, model.points, strict=True)]
    total = solver.Sum(parts).Var()
    table: Counter[int] = Counter()
    solver.NewSearch(_search(problem, model, solver, xi))
    for _ in range(budget.maps + 1):
        if not solver.NextSolution():
            break
        table[total.Value()] += 1
    solver.EndSearch()
    _complete(table.total(), budget)
    return dict(table)


def _complete(solutions: int, budget: Budget) -> int:
    if solutions > budget.maps:
        raise Skipped(f"more than {budget.maps:,} maps")
    return solutions


def _posted(problem: Problem, model: Model, solver: Any) -> list[Any]:
    """Give the solver the model, and return its variables."""
    xi = [
        solver.IntVar(values[0], values[-1])
        if values[-1] - values[0] < len(values)
        else solver.IntVar(list(values))
        for values in model.domains
    ]
    for lower, upper in model.at_most:
        solver.Add(xi[lower] <= xi[upper])
    for variables, tuples in model.tables:
        solver.Add(solver.AllowedAssignments([xi[v] for v in variables], tuples))
    for index, offset, options, result in model.elements:
        place = (xi[index] + -offset).Var()
        solver.Add(solver.ElementEquality([xi[option] for option in options], place, xi[result]))
    for variables, factors, symbol, bound, truth in model.linears:
        total = solver.ScalProd([xi[v] for v in variables], list(factors))
        comparison = total <= bound if symbol == "<=" else total == bound if symbol == "=" else total != bound
        solver.Add(comparison if model.domains[truth] == (1,) else comparison.Var() == xi[truth])
    taken = [xi[variable] for variable in set(model.points)]
    for value in range(1, problem.target + 1) if problem.surjective else ():
        solver.Add(solver.Count(taken, value, solver.IntVar(1, len(taken) + 1)))
    return xi


def _search(problem: Problem, model: Model, solver: Any, xi: list[Any]) -> Any:
    """The points first, then the helpers: each constraint is decided, however little it propagates."""
    points = list(dict.fromkeys(model.points[point] for point in rising(problem.poset)))
    if len(model.elements) > len(points):  # from the middle outward, where a value bounds the most others
        points = [
            point for _, point in sorted(enumerate(points), key=lambda at: abs(2 * at[0] - len(points)))
        ]
    order = dict.fromkeys([*points, *range(len(xi))])
    return solver.Phase([xi[v] for v in order], solver.CHOOSE_FIRST_UNBOUND, solver.ASSIGN_MIN_VALUE)
