"""A problem as a `Model`: a variable for each class of equal points, and constraints for its formulas.

Each variable that is no point's is a function of the points' variables, so solutions correspond one to one
to maps. Equal points and equal subterms share a variable, and constants are folded.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache
from itertools import product
from math import prod

from homcheck.model import Budget, Problem, bits
from homcheck.model.terms import Compare, Logic, Lookup, Sum, Term, Value, ValueAt
from homcheck.solvers.cp.builder import Builder, Contradiction, Factors, Rows
from homcheck.solvers.cp.model import WIDEST, Model
from homcheck.solvers.cp.points import narrowed, order_rows


def flattened(problem: Problem, budget: Budget) -> Model | None:
    """The model, or None if there plainly is no map."""
    try:
        return _Flattening(problem, budget).model()
    except Contradiction:
        return None


class _Flattening:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem = problem
        self.builder = builder = Builder(budget.memory)
        self.seen: dict[int, tuple[Term, int]] = {}  # by identity; holding the term keeps its id in use
        self.order = order_rows(problem.order) if problem.order else None
        classes, masks = narrowed(problem, self.order)
        self.points: list[int] = []
        values = cache(lambda mask: tuple(bits(mask)))
        for x, mask in enumerate(masks):
            self.points.append(builder.variable(values(mask)) if classes[x] == x else self.points[classes[x]])

    def model(self) -> Model:
        problem, builder = self.problem, self.builder
        for formula in problem.formulas:
            self.require(formula, True)
        points = [builder.equal[variable] for variable in self.points]  # formulas may have joined some
        covers = list(dict.fromkeys((points[a], points[b]) for a, b in problem.covers))
        pairs = [(points[a], points[b], rows) for a, b, rows in problem.pairs]
        builder.pairs(pairs + [(a, b, self.order) for a, b in covers if self.order])
        return builder.model(points, [] if self.order else covers)

    def require(self, formula: Term, holds: bool) -> None:
        """Keep the solutions in which the formula holds, or those in which it does not."""
        match formula:
            case Logic("not", (argument,)):
                self.require(argument, not holds)
            case Logic(symbol, arguments) if (symbol == "and") == holds:
                for argument in arguments:
                    self.require(argument, holds)
            case Compare() | Logic():
                self.builder.compare(*self.inequality(formula), holds)
            case Lookup(function, arguments):
                variables, rows = self.tabulated(arguments, function)
                tuples = [at for at, entry in rows if bool(entry) == holds]
                if variables or not tuples:
                    self.builder.table(variables, tuples)
            case _:
                self.builder.restrict(self.term(formula), lambda value: bool(value) == holds)

    def term(self, term: Term) -> int:
        """The variable that equals the term."""
        if id(term) not in self.seen:
            self.seen[id(term)] = term, self.defined(term)
        return self.seen[id(term)][1]

    def defined(self, term: Term) -> int:
        builder = self.builder
        match term:
            case int():
                return builder.constant(term)
            case Value(point):
                return self.points[point]
            case ValueAt(points, arguments):
                variables, rows = self.tabulated(arguments, points)
                return builder.element(variables, [(at, self.points[point]) for at, point in rows])
            case Lookup(function, arguments):
                variables, rows = self.tabulated(arguments, function)
                entries = [entry for _, entry in rows]
                if len(variables) > 1 and max(entries) - min(entries) < WIDEST:
                    return builder.function(variables, rows)
                return builder.element(variables, [(at, builder.constant(entry)) for at, entry in rows])
            case Sum():
                return builder.sum(*self.combination([(1, term)]))
            case Compare() | Logic():
                return builder.compare(*self.inequality(term), None)

    def tabulated(
        self, arguments: Sequence[Term], function: Callable[..., int]
    ) -> tuple[tuple[int, ...], Rows]:
        """The open variables among the arguments, and the function's entry for all values they can take."""
        builder = self.builder
        given = [self.term(argument) for argument in arguments]
        variables = tuple(dict.fromkeys(v for v in given if not builder.is_fixed(v)))
        builder.spend((len(variables) + 1) * prod(len(builder.values(variable)) for variable in variables))
        value = {variable: builder.values(variable)[0] for variable in given}
        rows = []
        for at in product(*map(builder.values, variables)):
            value.update(zip(variables, at, strict=True))
            # The domain of a helper may hold values that its term never takes.
            with suppress(ValueError):
                rows.append((at, function(*[value[variable] for variable in given])))
        if not rows:
            raise Contradiction
        return variables, rows

    def combination(self, parts: Iterable[tuple[int, Term]]) -> tuple[Factors, int]:
        """A sum of multiples of terms as the factors of open variables, and a constant."""
        factors: Counter[int] = Counter()
        constant, waiting = 0, list(parts)
        for factor, term in waiting:
            if isinstance(term, int):
                constant += factor * term
            elif isinstance(term, Sum):
                constant += factor * term.constant
                waiting += [(factor * k, part) for k, part in zip(term.factors, term.arguments, strict=True)]
            elif self.builder.is_fixed(variable := self.term(term)):
                constant += factor * self.builder.values(variable)[0]
            else:
                factors[self.builder.equal[variable]] += factor
        return {variable: factor for variable, factor in factors.items() if factor}, constant

    def inequality(self, formula: Compare | Logic) -> tuple[Factors, str, int]:
        """The formula as a comparison of a sum with a bound. A connective counts its arguments that hold."""
        if isinstance(formula, Compare):
            factors, constant = self.combination(zip((1, -1), formula.arguments, strict=True))
            if formula.symbol == "<":
                return factors, "<=", -constant - 1
            return factors, formula.symbol, -constant
        sign, bound = {"not": (1, 0), "or": (-1, -1), "and": (-1, -len(formula.arguments))}[formula.symbol]
        factors, constant = self.combination((sign, argument) for argument in formula.arguments)
        return factors, "<=", bound - constant
