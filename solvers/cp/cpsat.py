"""The engine `cpsat`: enumeration by CP-SAT."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ortools.sat.python import cp_model

from homcheck.model import Budget, Problem, Skipped
from homcheck.solvers.cp.flattening import flattened
from homcheck.solvers.cp.model import Model


class _Tally(cp_model.CpSolverSolutionCallback):
    def __init__(self, most: int, weights: list[tuple[Sequence[int], Any]]) -> None:
        super().__init__()
        self.most, self.weights, self.solutions = most, weights, 0
        self.table: Counter[int] = Counter()

    def on_solution_callback(self) -> None:
        self.solutions += 1
        self.table[sum(row[self.value(variable)] for row, variable in self.weights)] += 1
        if self.solutions > self.most:
            self.stop_search()


def count(problem: Problem, budget: Budget) -> int:
    return sum(weighted(problem, (), budget).values())


def weighted(problem: Problem, weights: Sequence[Sequence[int]], budget: Budget) -> dict[int, int]:
    if (flat := flattened(problem, budget)) is None:
        return {}
    model = cp_model.CpModel()
    xi = _posted(problem, flat, model)
    tally = _Tally(budget.maps, [(row, xi[flat.points[point]]) for point, row in enumerate(weights)])
    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1  # with more, solutions are lost and repeated under OPTIMAL
    solver.parameters.catch_sigint_signal = False
    solver.parameters.linearization_level = 0
    # This part of the presolve adds coefficients up in 32 bits, and loses solutions once they reach 2^30.
    solver.parameters.presolve_inclusion_work_limit = 0
    status = solver.solve(model, tally)
    if tally.solutions > budget.maps:
        raise Skipped(f"more than {budget.maps:,} maps")
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise RuntimeError(f"CP-SAT ended as {solver.status_name(status)}, with the enumeration incomplete")
    return dict(tally.table)


def _posted(problem: Problem, flat: Model, model: cp_model.CpModel) -> list[Any]:
    """Give the solver the model, and return its variables."""
    xi = [
        model.new_int_var(values[0], values[-1], "")
        if values[-1] - values[0] < len(values)
        else model.new_int_var_from_domain(cp_model.Domain.from_values(values), "")
        for values in flat.domains
    ]

    def define(truth: Any, holds: Any, fails: Any) -> None:
        # Both directions: a helper left free would multiply the count.
        model.add(holds).only_enforce_if(truth)
        model.add(fails).only_enforce_if(~truth)

    for lower, upper in flat.at_most:
        model.add(xi[lower] <= xi[upper])
    for variables, tuples in flat.tables:
        model.add_allowed_assignments([xi[v] for v in variables], tuples)
    for choice, offset, options, result in flat.elements:
        model.add_element(xi[choice] - offset, [xi[option] for option in options], xi[result])
    for variables, factors, symbol, bound, truth in flat.linears:
        total = cp_model.LinearExpr.weighted_sum([xi[v] for v in variables], factors)
        sides = (total <= bound, total > bound) if symbol == "<=" else (total == bound, total != bound)
        define(xi[truth], *(sides[::-1] if symbol == "!=" else sides))
    for value in range(1, problem.target + 1) if problem.surjective else ():
        takers = {variable: model.new_bool_var("") for variable in set(flat.points)}
        for variable, takes in takers.items():
            define(takes, xi[variable] == value, xi[variable] != value)
        model.add_bool_or(takers.values())
    return xi
