"""homcheck engines"""

import click

from homcheck.cli.output import say
from homcheck.reports.tables import as_text
from homcheck.runner.project import known_engines


@click.command()
def engines() -> None:
    """List the engines: ours, those of installed packages, and those of [tool.homcheck]."""
    rows = [("engine", "family", "runs", "method")]
    for engine in known_engines():
        runs = "not installed" if engine.missing else "by default" if engine.default else "when named"
        fix = f" ({engine.missing})" if engine.missing else ""
        rows.append((engine.name, engine.family, runs, engine.method + fix))
    say(as_text(rows))
