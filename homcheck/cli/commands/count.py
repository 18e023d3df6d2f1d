"""homcheck count"""

import click

from homcheck.cli.answers import engine_option, json_option, print_answer
from homcheck.cli.options import counting_options
from homcheck.cli.poset_argument import Subject, question_argument
from homcheck.posetfiles import Reading
from homcheck.runner.settings import Settings


@click.command()
@question_argument
@json_option
@engine_option
@counting_options
def count(subject: Subject, reading: Reading, as_json: bool, engine: str | None, settings: Settings) -> int:
    """Print the number of order-preserving maps, once two families agree on it.

    POSET is an expression such as 'C3 x C3 x C10', or a file. With --by, each line holds a value of the
    statistic, a tab and its count.
    """
    return print_answer(subject.case(reading, settings.known), settings, engine, as_json)
