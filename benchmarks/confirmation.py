"""The time to a confirmed count, as a whole command on all cores, on the hard instances."""

import json
from statistics import geometric_mean

import click
from measuring import HARD, cases_in, homcheck, table, who_counted


@click.command(help=__doc__)
@click.argument("file", default=HARD)
@click.option("-k", "keyword", help="Only instances with this in their name.")
@click.option("--limit", default=60.0, show_default=True, help="Seconds; a miss counts as this many.")
@click.option("--against", metavar="PROGRAM", help="The `homcheck` of another installation.")
def confirmation(file: str, keyword: str | None, limit: float, against: str | None) -> None:
    rows, times = [], []
    for case in cases_in(file, keyword):
        words = "count", file, "-k", f"={case.name}"
        ours = homcheck(*words, "--json", limit=limit)
        runs = [ours, homcheck(*words, program=against, limit=limit)] if against else [ours]
        times.append([limit if run.code else run.wall for run in runs])
        our_cell, *other_cell = ("no" if run.code else run.cell for run in runs)
        engines = who_counted(json.loads(ours.output)) if ours.output else ""
        rows.append([case.name, our_cell, engines, *other_cell])
        click.echo(" | ".join(rows[-1]), err=True)
    print("Seconds, and in brackets the peak MB of the largest process.\n")
    table(["instance", "confirmed in", "by, with their own seconds", *["the other"] * bool(against)], rows)
    means = []
    for column in zip(*times, strict=True):
        means.append(geometric_mean(column))
        confirmed = sum(seconds < limit for seconds in column)
        print(f"{confirmed} of {len(column)} confirmed, geometric mean {means[-1]:.2f} s")
    if against:
        print(f"ratio {means[1] / means[0]:.1f}")


if __name__ == "__main__":
    confirmation()
