"""homcheck schema"""

import json

import click

from homcheck.casefiles import schema as case_schema
from homcheck.cli.output import say


@click.command()
def schema() -> None:
    """Print a JSON Schema of case files, for completion in editors."""
    say([json.dumps(case_schema.schema(), indent=2)])
