"""Start-up times, and how time and memory grow with the poset, the number of cases and the cores."""

import json
import random
import tempfile
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from statistics import median

import click
import psutil
from measuring import HARD, UNCONFIRMED, homcheck, one_engine, table

LONG_COUNTS = [("lattice", "boolean-7"), ("split", "boolean-7"), ("lattice", "bipartite-130")]


def tree(size: int) -> str:
    rng = random.Random(size)
    number = rng.sample(range(size), size)
    relations = ", ".join(f"{number[rng.randrange(x)]}<{number[x]}" for x in range(1, size))
    return f"{{elements: {list(range(size))}, relations: [{relations}]}}"


def case_file(folder: Path, *cases: str) -> Path:
    path = folder / "cases.yaml"
    path.write_text("cases:\n" + "".join(f"  - {{{case}}}\n" for case in cases))
    return path


def start_up(folder: Path) -> None:
    path = case_file(folder, "name: a, poset: C3^3, where: 'xi(i,i,i) = i'")
    commands = {"--help": [], "validate": [path], "count C3^3": []}
    times = {name: [homcheck(*name.split(), *more).wall for _ in range(9)] for name, more in commands.items()}
    table(["command", "seconds"], [[f"`{name}`", f"{median(walls):.2f}"] for name, walls in times.items()])


def larger_posets(folder: Path) -> None:
    pairs = {
        "C3 x C3 x C100 to C1000": ("C3 x C3 x C100", "C3 x C3 x C1000"),
        "tree, 2,000 to 20,000 points": (tree(2000), tree(20000)),
    }
    rows = []
    for growth, (smaller, larger) in pairs.items():
        path = case_file(folder, f"name: small, poset: {smaller}", f"name: large, poset: {larger}")
        for engine in "lattice", "split", "recursion":
            small, large = (one_engine(path, name, engine, 60) for name in ("small", "large"))
            if None in (small.count, large.count):
                rows.append([growth, engine, f"{small.status} to {large.status}", "", ""])
                continue
            ratios = f"{large.seconds / small.seconds:.1f}", f"{large.megabytes / small.megabytes:.1f}"
            rows.append([growth, engine, f"{small.seconds:.3g} to {large.seconds:.3g}", *ratios])
    table(["growth", "engine", "seconds", "time ratio", "memory ratio"], rows)


def with_worker_memory(*arguments: object) -> tuple[float, float]:
    """The seconds of a command, and the most MB that one of its workers was seen to hold."""
    most = 0
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(homcheck, *arguments)
        while wait([future], timeout=0.2).not_done:
            try:
                workers = [worker for main in psutil.Process().children() for worker in main.children()]
                most = max([most, *(worker.memory_info().rss for worker in workers)])
            except psutil.Error:
                continue
    return future.result().wall, most / 2**20


def more_cases(folder: Path) -> None:
    rows = []
    for number in 2000, 20000:
        path = case_file(folder, f"name: a, poset: Fence(n), for: {{copy: 1..{number // 5}, n: 3..7}}")
        seconds, megabytes = with_worker_memory("run", path, "--engines", "recursion,cp,sat")
        rows.append([f"{number:,}", f"{seconds:.1f}", f"{megabytes:.0f}"])
    table(["small cases", "seconds", "MB in the largest worker"], rows)


def first_count(folder: Path) -> None:
    rows, cache = [], folder / "kernels"
    for poset in "B6", "C3^4":  # the first needs no kernel, and the second does
        first, later = (homcheck("count", poset, cache=cache).wall for _ in range(2))
        rows += [[f"`count {poset}`, with no kernel compiled", first], [f"`count {poset}` again", later]]
    if not any(cache.rglob("*")):
        raise click.ClickException("no count compiled a kernel, so take a larger poset")
    declined = homcheck("count", "B8")
    if declined.code != UNCONFIRMED:
        raise click.ClickException("`count B8` is no longer declined")
    rows.append(["`count B8`, which is declined", declined.wall])
    table(["command", "seconds"], [[name, f"{seconds:.1f}"] for name, seconds in rows])


def more_cores(folder: Path) -> None:
    rows = []
    for engine, name in LONG_COUNTS:
        words = "count", HARD, "-k", f"={name}", "--engine", engine, "--json"
        reports = [json.loads(homcheck(*words, "--jobs", jobs, "--timeout", 300).output) for jobs in (1, 2)]
        one, two = (report["engines"][0]["seconds"] for report in reports)
        rows.append([engine, name, f"{one:.1f}", f"{two:.1f}", f"{one / two:.2f}"])
    table(["engine", "instance", "one core", "two cores", "ratio"], rows)


def more_jobs(folder: Path) -> None:
    path = case_file(folder, "name: a, poset: C2 x C3 x C3, for: {copy: 1..100}")
    one, two = (homcheck("run", path, "--engines", "sat,cp", "--jobs", jobs).wall for jobs in (1, 2))
    table(["one job", "two jobs", "ratio"], [[f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}"]])


PARTS = start_up, first_count, more_cores, larger_posets, more_cases, more_jobs


@click.command(help=__doc__)
@click.argument("names", nargs=-1, type=click.Choice([part.__name__ for part in PARTS]))
def scaling(names: tuple[str, ...]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for part in PARTS:
            if not names or part.__name__ in names:
                part(Path(scratch))


if __name__ == "__main__":
    scaling()
