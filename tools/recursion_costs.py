"""Hold the estimates of `recursion` against the clock.

Each row has the nominal and the measured seconds of the search for a route, and of the count along it. Where
a column's ratio is far from 1 throughout, its constants in `recursion/tuning.py` want to be fitted again.
"""

import time

import click

from homcheck.model import Budget, Unsupported
from homcheck.model.masks import interval
from homcheck.notation import parse_poset
from homcheck.recursion import arrays, peeling  # noqa: F401  (so that no time goes into their import)
from homcheck.recursion.costs import Effort
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.methods import METHODS
from homcheck.recursion.scheduler import Scheduler

POSETS = "C3^3", "C4^3", "C3 x C3 x C300", "H(C2, C30)", "B5", "Tamari(5)", "Partitions(5)", "Lambda^4"


@click.command(help=__doc__)
@click.argument("posets", nargs=-1)
@click.option("--target", default=3, show_default=True)
@click.option("--seconds", default=5.0, show_default=True, help="The budget of each count.")
def recursion_costs(posets: tuple[str, ...], target: int, seconds: float) -> None:
    click.echo(f"{'poset':16}{'method':9}{'search':>9}{'measured':>9}{'count':>9}{'measured':>9}")
    for text in posets or POSETS:
        poset = parse_poset(text)
        diagram, domains = Diagram(poset.size, poset.covers), [interval(1, target)] * poset.size
        for method in METHODS:
            scheduler, effort = Scheduler(Budget(seconds, method=method.name)), Effort()
            start = time.process_time()
            try:
                route = scheduler.plan(diagram, domains, effort)
                figures = [effort.seconds, time.process_time() - start, route.cost.seconds]
                scheduler.run(route)
                figures.append(time.process_time() - start - figures[1])
            except (Unsupported, MemoryError):
                figures = [effort.seconds, time.process_time() - start]
            click.echo(f"{text:16}{method.name:9}" + "".join(f"{figure:9.3f}" for figure in figures))


if __name__ == "__main__":
    recursion_costs()
