"""One engine's answer to a question: by a method of its own, or else from its plain counts."""

from contextlib import suppress

from homcheck.model import Problem
from homcheck.model.engine import Inconsistent
from homcheck.model.question import Answer, Coefficients, Count, Polynomial, Question, Table
from homcheck.questions.bound_engine import BoundEngine
from homcheck.questions.coefficients import coefficients
from homcheck.questions.polynomial import polynomial
from homcheck.questions.statistics import tally
from homcheck.questions.symmetry.orbits import orbits


def answer(engine: BoundEngine, problem: Problem, question: Question) -> Answer:
    match question:
        case Polynomial():
            return polynomial(engine, problem)
        case Coefficients(upper):
            return Table(coefficients(engine, problem, upper))
        case Count(up_to, by):
            counts = orbits(engine, problem, question) if up_to else tally(engine, problem, by)
            return counts.get(0, 0) if by is None else Table(counts)


class _Enough(Exception):
    pass


def plain_problems(problem: Problem, question: Question, most: int, outside: bool = False) -> list[Problem]:
    """The first plain counts that an engine is asked for. They are found with made-up counts."""
    problems: list[Problem] = []

    def note(asked: Problem) -> int:
        problems.append(asked)
        if len(problems) == most:
            raise _Enough
        return 1

    with suppress(Inconsistent, _Enough):
        answer(BoundEngine(note, outside=outside), problem, question)
    return problems
