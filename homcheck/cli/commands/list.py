"""homcheck list"""

import click

from homcheck.cli.answers import watched_runner
from homcheck.cli.map_stream import format_option, print_maps
from homcheck.cli.options import counting_options
from homcheck.cli.poset_argument import Subject, problem_argument
from homcheck.listing.streams import Stream
from homcheck.posetfiles import Reading
from homcheck.runner.settings import Settings


@click.command()
@problem_argument
@click.option("--limit", type=click.IntRange(0), metavar="N", help="Stop after N maps.")
@format_option
@counting_options
def list(subject: Subject, reading: Reading, limit: int | None, style: str, settings: Settings) -> int:
    """Print the maps, one on each line.

    Each is checked against the definition, and two families must confirm the length of a complete list.
    """
    stream = Stream(subject.case(reading, settings.known), settings.for_answer(), watched_runner)
    return print_maps(stream, stream.listed(limit), style, settings)
