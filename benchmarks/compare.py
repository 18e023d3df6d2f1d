"""Our engines against the #SAT counters Ganak, d4 and TiDiDi. Linux only."""

import os
import queue
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from statistics import geometric_mean

import click
from measuring import INSTANCES, EngineRun, cases_in, one_engine, table

OURS, PEERS = ("lattice", "split", "recursion"), ("ganak", "d4", "tididi")
ENGINES = OURS + PEERS


@click.command(help=__doc__)
@click.argument("file", default=INSTANCES)
@click.option("-k", "keyword", help="Only instances with this in their name.")
@click.option("--timeout", default=60.0, show_default=True)
@click.option("--jobs", default=1, show_default=True, help="Engines at a time, each on a core of its own.")
@click.option("--plot", metavar="FILE", help="Draw the times.")
def compare(file: str, keyword: str | None, timeout: float, jobs: int, plot: str | None) -> None:
    cases = cases_in(file, keyword)
    names = [case.name for case in cases]
    runs = measure_all(file, names, timeout, jobs)
    seconds = {key: run.seconds for key, run in runs.items() if run.count is not None}
    rows, ratios = [], defaultdict(list)
    for case in cases:
        own = [runs[case.name, engine] for engine in ENGINES]
        counted = [run for run in own if run.count is not None]
        if len({run.count for run in counted}) > 1:
            raise click.ClickException(f"the engines disagree on {case.name}")
        # With no peer finished, the timeout stands in for their time and the ratio is a lower bound.
        ours, peers = (min(seconds.get((case.name, e), timeout) for e in side) for side in (OURS, PEERS))
        for kind in case.tags or ["all"]:
            ratios[kind].append(peers / ours)
        ratio = f"{'> ' if peers == timeout else ''}{peers / ours:,.1f}"
        rows.append([case.name, *(run.cell for run in own), ratio, str(len({run.family for run in counted}))])
    print("Seconds, and peak MB in brackets. The ratio is the best peer's time over our best.\n")
    table(["instance", *ENGINES, "ratio", "families"], rows)
    for kind, values in ratios.items():
        print(f"{kind}: geometric mean {geometric_mean(values):,.1f}, least {min(values):,.1f}")
    if plot:
        draw(names, seconds, plot)


def measure_all(file: str, names: list[str], timeout: float, jobs: int) -> dict[tuple[str, str], EngineRun]:
    """Each engine on each instance, on a core that no other run has."""
    free_cores: queue.SimpleQueue[int] = queue.SimpleQueue()
    for core in sorted(os.sched_getaffinity(0))[:jobs]:
        free_cores.put(core)

    def measure(key: tuple[str, str]) -> EngineRun:
        core = free_cores.get()
        try:
            return one_engine(file, *key, timeout, core)
        finally:
            free_cores.put(core)

    keys = [(name, engine) for name in names for engine in ENGINES]
    with ThreadPoolExecutor(jobs) as pool:
        return dict(zip(keys, pool.map(measure, keys), strict=True))


def draw(names: list[str], seconds: dict[tuple[str, str], float], file: str) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 1.5 + 0.3 * len(names)), layout="constrained")
    axes = figure.subplots()
    for engine, marker in zip(ENGINES, "osDx+1", strict=True):
        rows = [row for row, name in enumerate(names) if (name, engine) in seconds]
        axes.scatter([seconds[names[row], engine] for row in rows], rows, marker=marker, label=engine)
    axes.set(xscale="log", xlabel="seconds (no mark: no count)", yticks=range(len(names)), yticklabels=names)
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=len(ENGINES), frameon=False)
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(file)


if __name__ == "__main__":
    compare()
