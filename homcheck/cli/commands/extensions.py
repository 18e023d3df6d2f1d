"""homcheck extensions"""

import click

from homcheck.cli.answers import engine_option, json_option, print_answer
from homcheck.cli.options import counting_options
from homcheck.cli.poset_argument import Subject, extensions_argument
from homcheck.posetfiles import Reading
from homcheck.runner.settings import Settings


@click.command()
@extensions_argument
@json_option
@engine_option
@counting_options
def extensions(
    subject: Subject, reading: Reading, as_json: bool, engine: str | None, settings: Settings
) -> int:
    """Print the number of linear extensions, once two families agree on it.

    In a constraint or a statistic, xi(x) is the place of x in the extension, from 1 up.
    """
    case = subject.case(reading, settings.known, "linear-extensions")
    return print_answer(case, settings, engine, as_json)
