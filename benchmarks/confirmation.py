"""The time to a confirmed count, as a whole command on all cores, on the hard instances."""

import json
import re
from pathlib import Path
from statistics import geometric_mean

import click
from measuring import HOMCHECK, Measured, measure, table

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.selection import Selection
from homcheck.casefiles.suite import load_suite


def counted(program: list[str], file: str, name: str, limit: float, *flags: str) -> Measured:
    return measure(["timeout", "-k", "5", str(limit), *program, "count", file, "-k", f"={name}", *flags])


def cell(measured: Measured) -> str:
    return "no" if measured.code else f"{measured.wall:.1f} ({measured.megabytes:.0f})"


@click.command(help=__doc__)
@click.argument("file", default=str(Path(__file__).with_name("hard.yaml")))
@click.option("-k", "keyword", help="Only instances with this in their name.")
@click.option("--limit", default=60.0, show_default=True, help="Seconds; a miss counts as this many.")
@click.option("--against", metavar="PROGRAM", help="The `homcheck` of another installation.")
def confirmation(file: str, keyword: str | None, limit: float, against: str | None) -> None:
    rows, times = [], []
    for case in load_suite([file], BUILT_IN, Selection(keyword)).cases:
        both = [counted(HOMCHECK, file, case.name, limit, "--json")]
        engines = json.loads(both[0].output)["engines"] if both[0].output else []
        names = ", ".join(f"{e['name']} {e['seconds']:.2g}" for e in engines if e["count"] is not None)
        both += [counted([against], file, case.name, limit)] if against else []
        times.append([limit if measured.code else measured.wall for measured in both])
        rows.append([case.name, cell(both[0]), re.sub(r"\S+e\+\d+", lambda n: f"{float(n[0]):.0f}", names)])
        rows[-1] += map(cell, both[1:])
        click.echo(" | ".join(rows[-1]), err=True)
    print("Seconds, and in brackets the peak MB of the largest process.\n")
    table(["instance", "confirmed in", "by, with their own seconds", *["the other"] * bool(against)], rows)
    means = []
    for column in zip(*times, strict=True):
        means.append(geometric_mean(column))
        print(
            f"{sum(t < limit for t in column)} of {len(column)} confirmed, geometric mean {means[-1]:.2f} s"
        )
    if against:
        print(f"ratio {means[1] / means[0]:.1f}")


if __name__ == "__main__":
    confirmation()
