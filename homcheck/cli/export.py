"""homcheck export"""

import click

from homcheck.adapters.formats import FORMATS
from homcheck.cli.subject import Subject, problem_argument
from homcheck.files import write_atomically
from homcheck.model import Budget, InputError, Unsupported
from homcheck.posetfiles import Reading


@click.command()
@problem_argument
@click.option(
    "--format",
    "kind",
    type=click.Choice(["cnf", "dimacs", "json"], case_sensitive=False),
    help="[default: json for a FILE.json, else cnf]",
)
@click.option("-o", "--output", default="-", metavar="FILE", help="[default: standard output]")
def export(subject: Subject, reading: Reading, kind: str | None, output: str) -> None:
    """Write the file that an outside command would get as {cnf} or {json}.

    POSET is an expression, a poset file, or a case file.
    """
    problem = subject.case(reading).problem
    subject.check_output(output)
    as_json = kind == "json" if kind else output.lower().endswith(".json")
    try:
        content = FORMATS["json" if as_json else "cnf"](problem, Budget())
    except (MemoryError, Unsupported) as error:
        raise InputError(f"the problem is too large to write: {error}", "Use a smaller target.") from None
    write_atomically(output, content)
