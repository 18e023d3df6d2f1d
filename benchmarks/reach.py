"""The other questions, any target and logic: each as a whole command on all cores, with kernels compiled."""

import json

import click
from measuring import LOGIC, QUESTIONS, cases_in, homcheck, table, who_counted

# Commands that print maps, with the number of lines that each has to print.
STREAMS = {"sample C5^3 -n 1000 --seed 1": 1000, "list B5 --limit 1000000 --format csv": 1_000_001}


@click.command(help=__doc__)
@click.option("-k", "keyword", default="", help="Only cases and commands with this in their name.")
def reach(keyword: str) -> None:
    rows = []
    for case in *cases_in(QUESTIONS), *cases_in(LOGIC):
        if keyword in case.name:
            measured = homcheck("count", case.file, "-k", f"={case.name}", "--json")
            entry = json.loads(measured.output)
            rows.append([case.name, entry["verdict"], measured.cell, who_counted(entry)])
            click.echo(" | ".join(rows[-1]), err=True)
    for command, lines in STREAMS.items():
        if keyword in command:
            measured = homcheck(*command.split())
            if measured.code or len(measured.output.splitlines()) != lines:
                raise click.ClickException(f"`{command}` did not print its {lines:,} lines")
            rows.append([f"`{command}`", "checked", measured.cell, ""])
    table(["question", "verdict", "seconds (MB)", "by, with their own seconds"], rows)


if __name__ == "__main__":
    reach()
