"""What `list` and `sample` share: writing maps as they come."""

import itertools
import sys
from collections.abc import Iterator

import click

from homcheck.cli.answers import exit_code, say_reading
from homcheck.cli.output import note
from homcheck.files import discard
from homcheck.listing.checking import WrongMap
from homcheck.listing.enumeration import Block
from homcheck.listing.streams import Stream, Unconfirmed
from homcheck.reports.maps import FORMATS
from homcheck.reports.wording import agreement, witnesses
from homcheck.runner.settings import Settings

format_option = click.option(
    "--format",
    "style",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    default="text",
    show_default=True,
)


def print_maps(stream: Stream, blocks: Iterator[Block], style: str, settings: Settings) -> int:
    say_reading(stream.case)
    try:
        first = list(itertools.islice(blocks, 1))  # what fails before the first map prints no heading
        for text in FORMATS[style](stream.case.problem, itertools.chain(first, blocks)):
            sys.stdout.write(text)
            sys.stdout.flush()
    except Unconfirmed as failure:
        return exit_code([failure.outcome], settings)
    except WrongMap as error:
        note(f"MISMATCH {error}")
        return 1
    except BrokenPipeError:  # the reader has seen enough
        discard(sys.stdout)
        return 0
    if stream.comparison:
        note(agreement(stream.comparison))
    if stream.outcome:
        note(f"the number of all maps is {witnesses(stream.outcome)}")
    if stream.case.expect is not None and not stream.outcome:
        note("the case's `expect` is not checked, since these maps needed no count")
    return 0
