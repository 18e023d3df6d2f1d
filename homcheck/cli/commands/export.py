"""homcheck export"""

import gzip
import os
from collections.abc import Callable

import click

from homcheck.adapters.formats import FORMATS
from homcheck.casefiles.case import Case
from homcheck.cli.poset_argument import Subject, problem_argument
from homcheck.drawing.dot import hasse_dot
from homcheck.files import write_atomically
from homcheck.model import Budget, InputError, Poset, Problem, Unsupported
from homcheck.model.errors import located, warn
from homcheck.posetfiles import Reading
from homcheck.posetfiles.writers import WRITERS

_POSET_FORMATS: dict[str, Callable[[Poset], str]] = {
    **WRITERS,
    "dot": lambda poset: hasse_dot(Problem.unconstrained(poset)),
}
_OTHER_NAMES = {"dimacs": "cnf", "csv": "edges", "gv": "dot", "d6": "digraph6", "m2": "macaulay2"}
_NAMES = [*FORMATS, *_POSET_FORMATS, *_OTHER_NAMES]


@click.command()
@problem_argument
@click.option(
    "--format",
    "kind",
    type=click.Choice(_NAMES, case_sensitive=False),
    metavar="FORMAT",
    help=f"For the problem: {', '.join(FORMATS)}. For the poset alone: {', '.join(_POSET_FORMATS)}.  "
    "[default: by the suffix of FILE, else cnf]",
)
@click.option("-o", "--output", default="-", metavar="FILE", help="[default: standard output]")
def export(subject: Subject, reading: Reading, kind: str | None, output: str) -> None:
    """Write the problem as an outside command would get it, or the poset for another program.

    POSET is an expression, a poset file, or a case file.
    """
    case = subject.case(reading)
    subject.check_output(output)
    kind = _OTHER_NAMES.get(kind, kind) if kind else _by_suffix(output)
    with located(case.file or None, case.line or None):
        if kind in FORMATS:
            case.asked.check_maps_alone(f"the format {kind}")
            text = _problem_text(case.problem, kind)
        else:
            text = _POSET_FORMATS[kind](case.problem.poset)
            _warn_of_the_rest(kind, case, subject)
    packed = output.lower().endswith(".gz")
    write_atomically(output, gzip.compress(text.encode(errors="replace"), mtime=0) if packed else text)


def _warn_of_the_rest(kind: str, case: Case, subject: Subject) -> None:
    cause = f"the format {kind} holds the poset alone, without"
    if case.where:
        warn(f"{cause} constraints", "Use json2 or cnf to keep them.")
    if subject.target is not None or case.problem.order:
        warn(f"{cause} the target", "Use json2 or cnf to keep it.")
    for key in case.asked.keys:
        warn(f"{cause} `{key}`", "Use a case without it.")


def _by_suffix(output: str) -> str:
    suffix = os.path.splitext(output.lower().removesuffix(".gz"))[1][1:]
    return _OTHER_NAMES.get(suffix, suffix) if suffix in _NAMES else "cnf"


def _problem_text(problem: Problem, kind: str) -> str:
    if kind == "json" and not problem.basic:
        cause = "version 1 of the JSON problem has no logic, and no target other than a chain"
        raise InputError(cause, "Use --format json2, or --format poset-json for the poset alone.")
    try:
        return FORMATS[kind](problem, Budget())
    except (MemoryError, Unsupported) as error:
        raise InputError(f"the problem is too large to write: {error}", "Use a smaller target.") from None
