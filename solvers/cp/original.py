"""The engine `cp`: OR-Tools' original CP solver, which counts its solutions without calling Python."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, cast

from ortools.constraint_solver import pywrapcp

from homcheck.model import Budget, Problem, Skipped
from homcheck.solvers.cp.flattening import flattened
from homcheck.solvers.cp.model import WIDEST, Model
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


def weighted(problem: Problem, weights: Sequence[Sequence[int]], budget: Budget) -> dict[int, int]:
    if (model := flattened(problem, budget)) is None:
        return {}
    solver = pywrapcp.Solver("maps")
    xi = _posted(problem, model, solver)
    weight = _weigher(solver, [xi[variable] for variable in model.points], weights)
    table: Counter[int] = Counter()
    solver.NewSearch(_search(problem, model, solver, xi))
    for _ in range(budget.maps + 1):
        if not solver.NextSolution():
            break
        table[weight()] += 1
    solver.EndSearch()
    _complete(table.total(), budget)
    return dict(table)


def _weigher(solver: Any, points: list[Any], weights: Sequence[Sequence[int]]) -> Callable[[], int]:
    """A function that gives the weight of the current solution.

    The solver adds up faster, but it needs a bit for each integer up to a weight, and aborts without them.
    """
    terms = list(zip(weights, points, strict=True))
    if sum(map(max, weights)) >= WIDEST:
        return lambda: sum(row[point.Value()] for row, point in terms)
    total = solver.Sum([solver.Element(list(row), point).Var() for row, point in terms]).Var()
    return cast(Callable[[], int], total.Value)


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
    for choice, offset, options, result in model.elements:
        place = (xi[choice] + -offset).Var()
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
        distance = {point: abs(2 * place - len(points)) for place, point in enumerate(points)}
        points.sort(key=distance.__getitem__)
    order = dict.fromkeys([*points, *range(len(xi))])
    return solver.Phase([xi[v] for v in order], solver.CHOOSE_FIRST_UNBOUND, solver.ASSIGN_MIN_VALUE)
