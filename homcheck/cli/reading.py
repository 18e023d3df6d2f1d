"""The options that say what a poset file cannot say itself."""

import click

from homcheck.cli.options import bundle
from homcheck.notation.spelling import read_label
from homcheck.posetfiles import FORMATS, Reading
from homcheck.posetfiles.diagram import DIRECTIONS
from homcheck.posetfiles.tables.cells import split_cells


def _reading(
    read_as: str | None, header: bool | None, elements: tuple[str, ...], direction: str | None
) -> Reading:
    labels = (read_label(cell) for text in elements for cell in split_cells(text, ",") if cell)
    return Reading(read_as, header, tuple(labels), direction)


reading_options = bundle(
    "reading",
    _reading,
    [
        click.option("--read-as", metavar="FORMAT", help=f"A poset file's format: {', '.join(FORMATS)}."),
        click.option("--header/--no-header", default=None, help="Whether its first row names the columns."),
        click.option("--elements", multiple=True, metavar="A,B", help="Isolated points to add to it."),
        click.option(
            "--direction",
            type=click.Choice(DIRECTIONS, case_sensitive=False),
            help="Whether its pairs and edges point up, from the lower point, or down.  [default: up]",
        ),
    ],
)
