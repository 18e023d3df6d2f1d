"""Which engines would decline a case, as far as that shows without running them."""

from collections.abc import Iterable

from homcheck.adapters.loading import direct_method
from homcheck.adapters.registry import Engine
from homcheck.model import Problem, Skipped, Unsupported
from homcheck.questions.answering import plain_problems
from homcheck.runner.map_budget import map_budget
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import Outcome

_MOST_PROBLEMS = 8  # of the plain counts that a question is reduced to, so many are looked at


def willing(engines: Iterable[Engine], outcome: Outcome) -> list[Engine]:
    """Those of our engines that take the form of the case, and for which it has not too many maps."""
    case = outcome.case
    try:
        problems = plain_problems(case.problem.anonymous(), case.question, _MOST_PROBLEMS)
    except Unsupported:  # the reduction is the same for every engine
        return []
    timeout, known = Settings().timeout(case), outcome.count or 0
    return [engine for engine in engines if all(_takes(engine, one, timeout, known) for one in problems)]


def _takes(engine: Engine, problem: Problem, timeout: float, known_maps: int) -> bool:
    try:
        if engine.maps:
            return known_maps <= map_budget(engine, problem, timeout)
        # The engines with a library of their own for the CNF take every form, and are dear to import.
        if not engine.uses_cnf and (check_form := direct_method(engine, "check_form")):
            check_form(problem)
    except (Unsupported, Skipped):
        return False
    return True
