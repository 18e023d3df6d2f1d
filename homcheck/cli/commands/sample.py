"""homcheck sample"""

import random

import click

from homcheck.cli.answers import watched_runner
from homcheck.cli.map_stream import format_option, print_maps
from homcheck.cli.options import counting_options
from homcheck.cli.output import note
from homcheck.cli.poset_argument import Subject, problem_argument
from homcheck.listing.streams import Stream
from homcheck.posetfiles import Reading
from homcheck.runner.settings import Settings


@click.command()
@problem_argument
@click.option(
    "-n", "number", type=click.IntRange(0), default=1, show_default=True, metavar="N", help="How many."
)
@click.option("--seed", type=int, metavar="S", help="The same seed, the same maps.  [default: a random one]")
@format_option
@counting_options
def sample(
    subject: Subject, reading: Reading, number: int, seed: int | None, style: str, settings: Settings
) -> int:
    """Print maps that are drawn independently and exactly uniformly, one on each line."""
    stream = Stream(subject.case(reading, settings.known), settings.for_answer(), watched_runner)
    if seed is None:
        note(f"to draw the same maps again: --seed {(seed := random.randrange(10**9))}")
    return print_maps(stream, stream.sampled(number, seed), style, settings)
