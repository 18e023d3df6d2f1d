"""Our engines against the #SAT counters Ganak, d4 and TiDiDi. Linux only."""

import os
import queue
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean

import click
from measuring import one_engine, table

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.selection import Selection
from homcheck.casefiles.suite import load_suite

OURS, PEERS = ("lattice", "split", "recursion"), ("ganak", "d4", "tididi")
ENGINES = OURS + PEERS
WORDS = {"unsupported": "declines", "timeout": "timeout", "out-of-memory": "memory"}


@click.command(help=__doc__)
@click.argument("file", default=str(Path(__file__).with_name("instances.yaml")))
@click.option("-k", "keyword", help="Only instances with this in their name.")
@click.option("--timeout", default=60.0, show_default=True)
@click.option("--jobs", default=1, show_default=True, help="Engines at a time, each on a core of its own.")
@click.option("--plot", metavar="FILE", help="Draw the times.")
def compare(file: str, keyword: str | None, timeout: float, jobs: int, plot: str | None) -> None:
    cases = load_suite([file], BUILT_IN, Selection(keyword)).cases
    cores: queue.SimpleQueue[int] = queue.SimpleQueue()
    for core in sorted(os.sched_getaffinity(0))[:jobs]:
        cores.put(core)

    def measure(key: tuple[str, str]) -> tuple[dict, float]:
        core = cores.get()
        try:
            return one_engine(file, *key, timeout, core)
        finally:
            cores.put(core)

    keys = [(case.name, engine) for case in cases for engine in ENGINES]
    with ThreadPoolExecutor(jobs) as pool:
        results = dict(zip(keys, pool.map(measure, keys), strict=True))
    seconds = {key: result["seconds"] for key, (result, _) in results.items() if result["count"]}
    rows, ratios = [], {}
    for case in cases:
        found = [results[case.name, engine] for engine in ENGINES]
        if len({result["count"] for result, _ in found} - {None}) > 1:
            raise click.ClickException(f"the engines disagree on {case.name}")
        # With no peer finished, the timeout stands in for their time and the ratio is a lower bound.
        ours, peers = (min(seconds.get((case.name, e), timeout) for e in side) for side in (OURS, PEERS))
        for kind in case.tags or ["all"]:
            ratios.setdefault(kind, []).append(peers / ours)
        families = {result["family"] for result, _ in found if result["count"]}
        cells = [WORDS.get(r["status"]) or f"{r['seconds']:.3g} ({megabytes:.0f})" for r, megabytes in found]
        rows.append(
            [case.name, *cells, f"{'> ' * (peers == timeout)}{peers / ours:,.1f}", str(len(families))]
        )
    print("Seconds, and peak MB in brackets. The ratio is the best peer's time over our best.\n")
    table(["instance", *ENGINES, "ratio", "families"], rows)
    for kind, values in ratios.items():
        print(f"{kind}: geometric mean {geometric_mean(values):,.1f}, least {min(values):,.1f}")
    if plot:
        draw([case.name for case in cases], seconds, plot)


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
