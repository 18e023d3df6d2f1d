"""homcheck schema"""

import json

import click

from homcheck.casefiles import schema as case_schema


@click.command()
def schema() -> None:
    """Print a JSON Schema of case files, for completion in editors."""
    click.echo(json.dumps(case_schema.schema(), indent=2))
