"""homcheck coefficients"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import click

from homcheck.casefiles.case import Case, written_case
from homcheck.cli.answers import check_parts, exit_code, outcomes_of, say_confirmation, say_reading
from homcheck.cli.options import counting_options, parsed
from homcheck.cli.output import say
from homcheck.cli.poset_argument import Subject, coefficients_argument
from homcheck.model import InputError, limits
from homcheck.model.errors import quote
from homcheck.model.question import Coefficients, Table
from homcheck.notation import ranges
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.posets.expressions import plan_poset
from homcheck.posetfiles import Reading
from homcheck.posetfiles.tables.cells import split_cells
from homcheck.questions.coefficients import row_names
from homcheck.questions.posing import Asked
from homcheck.reports import tables, wording
from homcheck.reports.coefficients import Column, coefficient_rows
from homcheck.runner.settings import Settings
from homcheck.runner.task import Result
from homcheck.runner.verdict import Outcome

_RECURSION = "recursion"
_MOST_PATHS = 200


def _sweeps(texts: Iterable[str]) -> list[Parameters]:
    sweeps: dict[str, list[str]] = {}
    for sweep in texts:
        name, equals, values = sweep.partition("=")
        if not equals:
            raise InputError(f"{quote(sweep)} gives no values", "Write k=1..5, or W=Lambda,Diamond.")
        if (name := ranges.parameter_name(name)) in sweeps:
            raise InputError(f"the parameter {name} is given twice", "List all its values at once.")
        sweeps[name] = [value for value in split_cells(values, ",") if value]
    return ranges.combinations(sweeps.items())


def _path_range(text: str) -> list[int]:
    values = ranges.parameter_values(text, {})
    if not all(isinstance(k, int) and 0 <= k <= _MOST_PATHS for k in values):
        raise InputError(f"{quote(text)} is not a range within 0 to {_MOST_PATHS}", "Write it as 1..10.")
    return list(map(int, values))


@click.command()
@coefficients_argument
@parsed("--for", "sweep", by=_sweeps, multiple=True, metavar="K=1..5", help="A column for each value.")
@parsed("--paths", by=_path_range, metavar="1..K", help="With no POSET: the coefficients of Theorem 5.")
@click.option(
    "--format", "style", type=click.Choice(list(tables.FORMATS), case_sensitive=False), default="text"
)
@counting_options
def coefficients(
    subject: Subject,
    reading: Reading,
    sweep: Sequence[Parameters],
    paths: list[int] | None,
    style: str,
    settings: Settings,
) -> int:
    """Print a_T for each down-set T of an up-set Q, once two families agree on every one.

    a_T counts the maps to C3 with xi <= 2 on T and xi = 3 on the rest of Q, and h is their sum. A row names
    T by its maximal points.
    """
    # Engines that were named all run; of the usual ones, only as many as the quorum needs.
    settings = replace(settings, quick=settings.flags.engines is None, patient=True)
    if paths is None:
        if sweep:
            cases = _swept(subject, reading, sweep)
        else:
            cases = [subject.case(reading, settings.known, "coefficients")]
        check_parts(cases[0], settings)
        say_reading(cases[-1])
        limits.CASES.check(sum(len(case.posed.names) for case in cases))
        if not any(case.where for case in cases):  # the table is the recursion's, so that always takes part
            settings = replace(settings, require=(*settings.require, _RECURSION))
        outcomes = outcomes_of(cases, settings)
        columns = [_column(outcome, bool(sweep)) for outcome in outcomes]
    elif subject != Subject(None) or sweep or settings.definition:
        raise InputError(
            "--paths is a table of its own", "Leave out the poset, --upper, --for and --definition."
        )
    else:
        subject.check_flags_of_files(reading)
        columns, outcomes = _paths(paths, settings)
    if code := exit_code(outcomes, settings):
        return code
    say(tables.FORMATS[style](coefficient_rows(columns, "T" if paths is None else "i", total=paths is None)))
    word = "confirmed" if wording.is_cross_checked(outcomes) else "not cross-checked"
    size = wording.plural(sum(len(column.rows) for column in columns), "coefficient")
    say_confirmation(f"{word}: {size} {wording.families_used(outcomes)}", outcomes)
    return 0


def _swept(subject: Subject, reading: Reading, sweep: Sequence[Parameters]) -> list[Case]:
    if subject.poset is None or subject.keyword is not None:
        raise InputError("--for needs an expression", "Give one such as 'C3 x C(k)'.")
    subject.check_flags_of_files(reading)
    plans, points = [], 0
    for parameters in sweep:
        plans.append(plan_poset(subject.poset, parameters, {}))
        limits.TOTAL_POINTS.check(points := points + plans[-1].size)
    asked = Asked("coefficients", upper=subject.upper)
    return [
        written_case(f"{subject.poset}[{ranges.spell(values)}]", plan.poset, 3, subject.where, asked, values)
        for values, plan in zip(sweep, plans, strict=True)
    ]


def _column(outcome: Outcome, swept: bool) -> Column:
    case, table = outcome.case, outcome.answer if isinstance(outcome.answer, Table) else Table()
    names = case.posed.names
    if swept and isinstance(case.question, Coefficients):
        names = row_names(case.problem.poset, case.question.upper, short=True)
    return Column(case.parameters if swept else {}, {name: int(table.get(t, 0)) for t, name in names.items()})


def _paths(lengths: list[int], settings: Settings) -> tuple[list[Column], list[Outcome]]:
    """The paper's formula stands for the family `recursion`, and the others count the same maps."""
    from homcheck.questions.path_counts import path_counts

    found = {k: path_counts(k) for k in lengths}
    formula = {
        Case.of(f"paths[k={k},i={i}]", problem): Result(_RECURSION, _RECURSION, "counted", paths)
        for k in lengths
        for i, (paths, problem) in enumerate(found[k])
    }
    cases = list(formula)
    quorum = settings.quorum(cases[0])
    others = tuple(engine.name for engine in settings.engines(cases[0]) if engine.family != _RECURSION)
    checking = replace(
        settings,
        flags=replace(settings.flags, engines=others, quorum=max(1, quorum - 1)),
        require=tuple(name for name in settings.required if name != _RECURSION),
    )
    outcomes = outcomes_of(cases, checking) if others else [Outcome(case, ()) for case in cases]
    columns = [Column({"k": k}, {str(i): paths for i, (paths, _) in enumerate(found[k])}) for k in lengths]
    return columns, [replace(o, results=(formula[o.case], *o.results), quorum=quorum) for o in outcomes]
