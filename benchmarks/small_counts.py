"""The time for each of many small confirmed counts from Python, and the memory over a long loop."""

import os
import random
import statistics
import time
from collections.abc import Callable
from functools import partial
from itertools import combinations

import click
import psutil
from measuring import table

import homcheck

Call = Callable[[], object]
EXPRESSIONS = [
    ("C2 x C2", []),
    ("B3", []),
    ("C3^2", ["xi(i,i) = i"]),
    ("C3^2", ["associative"]),
    ("C3^3", []),
]


def random_poset(rng: random.Random, size: int) -> homcheck.Poset:
    pairs = [pair for pair in combinations(range(size), 2) if rng.random() < 0.3]
    return homcheck.Poset.from_pairs(pairs, elements=range(size))


def milliseconds(call: Call) -> float:
    started = time.perf_counter()
    call()
    return 1000 * (time.perf_counter() - started)


def timings(name: str, calls: list[Call]) -> list[str]:
    """The first call is left out, since it may start workers and import modules."""
    _, *times = map(milliseconds, calls)
    figures = statistics.median(times), statistics.mean(times), statistics.quantiles(times, n=100)[-1]
    return [name, *(f"{figure:.2f}" for figure in figures)]


def footprint(calls: int) -> list[str]:
    caller = psutil.Process()
    children = caller.children(recursive=True)
    resident = caller.memory_info().rss, sum(child.memory_info().rss for child in children)
    return [
        f"{calls:,}",
        *(f"{size / 2**20:.1f}" for size in resident),
        str(len(children)),
        str(caller.num_fds()),
    ]


@click.command(help=__doc__)
@click.option(
    "--calls", default=10_000, show_default=True, type=click.IntRange(100), help="In the long loop."
)
def small_counts(calls: int) -> None:
    rng, each = random.Random(1), calls // 10
    print(f"The first call takes {milliseconds(lambda: homcheck.count('C2')):.0f} ms.\n")
    rows = []
    for done in range(1, calls + 1):
        homcheck.count(random_poset(rng, 8))
        if done in (each, calls // 2, calls):
            rows.append(footprint(done))
    table(["calls", "MB in the caller", "MB in its children", "children", "open files"], rows)
    rows = []
    for poset, where in EXPRESSIONS:
        name = f"`{poset}`" + "".join(f" with `{constraint}`" for constraint in where)
        rows.append(timings(name, [partial(homcheck.count, poset, where=where)] * each))
    for function, size in (homcheck.count, 6), (homcheck.count, 10), (homcheck.linear_extensions, 10):
        name = f"`{function.__name__}` of random posets on {size} points"
        rows.append(timings(name, [partial(function, random_poset(rng, size)) for _ in range(each)]))
    table(["call", "median, in ms", "mean", "99th percentile"], rows)
    print(f"load average {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")


if __name__ == "__main__":
    small_counts()
