"""homcheck polynomial"""

import json
from collections.abc import Iterator
from dataclasses import replace

import click

from homcheck.casefiles.case import Case
from homcheck.cli.answers import (
    check_parts,
    engine_option,
    exit_code,
    outcomes_of,
    say_confirmation,
    say_reading,
)
from homcheck.cli.options import counting_options
from homcheck.cli.output import note, say
from homcheck.cli.poset_argument import Subject, constrained_argument
from homcheck.model.digits import to_digits
from homcheck.model.question import Table, number_text
from homcheck.posetfiles import Reading
from homcheck.questions.polynomial import dense, descent_numbers, polynomial_text, value_at, with_target
from homcheck.reports.wording import agreement, families_used, is_cross_checked
from homcheck.runner.gate import Gate
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import Outcome

_CHECKED_TARGETS = (2, 3, 4)


@click.command()
@constrained_argument
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with numbers as strings.")
@engine_option
@counting_options
def polynomial(
    subject: Subject, reading: Reading, as_json: bool, engine: str | None, settings: Settings
) -> int:
    """Print the order polynomial, the descent numbers and the number of linear extensions.

    If only one family reaches the whole polynomial, two must agree on its values at 2, 3 and 4, and a
    note says so. With --quorum 2, two must reach all of it.
    """
    case = subject.case(reading, settings.known, "polynomial")
    settings = replace(settings.for_answer(engine), patient=True)
    check_parts(case, settings)
    say_reading(case)
    (whole,) = outcomes = outcomes_of([case], settings)
    terms = whole.answer if isinstance(whole.answer, Table) else Table()
    if _may_check_values(whole, settings):
        if whole.with_definition:
            note(agreement(whole.with_definition))
        outcomes = outcomes_of([_value_case(case, terms, m) for m in _CHECKED_TARGETS], settings)
    if code := exit_code(outcomes, settings, engine):
        return code
    say(_lines(case, terms, as_json))
    values = ", ".join(f"Omega({m}) = {to_digits(value_at(terms, m))}" for m in _CHECKED_TARGETS)
    evidence = f"{values} {families_used(outcomes)}"
    if is_cross_checked([whole]):
        say_confirmation(f"confirmed: the whole polynomial, with {evidence}", outcomes)
    elif is_cross_checked(outcomes):
        say_confirmation(f"counted by {whole.families[0]} alone; confirmed only: {evidence}", outcomes)
    else:
        note(f"counted: {evidence}; not cross-checked")
    return 0


def _may_check_values(whole: Outcome, settings: Settings) -> bool:
    """Whether a polynomial that lacks a witness may pass by a few values. A stated quorum forbids it."""
    lacks_witness = whole.answer is not None and Gate(settings, [whole]).exit_code == 3
    return lacks_witness and not whole.is_definition_untried and not settings.states_quorum(whole.case)


def _value_case(case: Case, terms: Table, target: int) -> Case:
    """The count into one chain, which is expected to be the polynomial's value there."""
    value = Case.of(f"Omega({target})", with_target(case.problem, target), value_at(terms, target))
    return replace(value, choices=case.choices)


def _lines(case: Case, terms: Table, as_json: bool) -> Iterator[str]:
    """Under constraints, the descent numbers count nothing and are left out."""
    descents = [] if case.where else descent_numbers(case.problem.poset, terms)
    numbers, extensions = list(map(to_digits, descents)), to_digits(sum(descents))
    if as_json:
        counts = {"descent_numbers": numbers, "linear_extensions": extensions} if descents else {}
        yield json.dumps({"version": 1, "coefficients": list(map(number_text, dense(terms))), **counts})
        return
    yield f"Omega(m) = {polynomial_text(terms)}"
    if descents:
        yield f"descent numbers w(0..{len(numbers) - 1}): {', '.join(numbers)}"
        yield f"linear extensions: {extensions}"
