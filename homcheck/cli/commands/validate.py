"""homcheck validate"""

import click

from homcheck.casefiles.suite import load_suite
from homcheck.cli import input_warnings
from homcheck.cli.options import reading_options
from homcheck.cli.output import complain, note, say
from homcheck.model import InputError
from homcheck.posetfiles import Reading
from homcheck.reports.wording import plural
from homcheck.runner.project import known_engines


@click.command()
@click.argument("paths", nargs=-1, metavar="[PATH]...")
@reading_options
def validate(paths: tuple[str, ...], reading: Reading) -> int:
    """Report every error and warning in case files and poset files, without counting.

    Without a PATH, the bundled cases that are not tagged slow.
    """
    try:
        suite = load_suite(paths, known_engines, reading=reading)
    except InputError as error:
        complain(error, every=True)
        return 2
    for line in suite.notes.values():
        note(line)
    warnings = f", {plural(len(input_warnings.shown), 'warning')}" if input_warnings.shown else ""
    say([f"{plural(len(suite.cases), 'case')}, no errors{warnings}"])
    return 0
