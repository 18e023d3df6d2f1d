"""Start-up times, and how time and memory grow with the poset, the number of cases and the cores."""

import json
import random
import tempfile
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from statistics import median

import psutil
from measuring import homcheck, one_engine, table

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
    for name, posets in pairs.items():
        path = case_file(folder, *(f"name: {n}, poset: {poset}" for n, poset in enumerate(posets)))
        for engine in "lattice", "split", "recursion":
            (small, low), (large, high) = (one_engine(path, str(n), engine, 60) for n in (0, 1))
            if small["count"] and large["count"]:
                times = f"{small['seconds']:.3g} to {large['seconds']:.3g}"
                rows.append(
                    [name, engine, times, f"{large['seconds'] / small['seconds']:.1f}", f"{high / low:.1f}"]
                )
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
    first, later = (homcheck("count", "B6", cache=str(folder / "kernels")).wall for _ in range(2))
    declined = homcheck("count", "B8")
    assert declined.code == 3
    rows = [["`count B6`, with no kernel compiled", first], ["`count B6` again", later]]
    rows.append(["`count B8`, which is declined", declined.wall])
    table(["command", "seconds"], [[name, f"{seconds:.1f}"] for name, seconds in rows])


def more_cores(folder: Path) -> None:
    rows = []
    for engine, name in LONG_COUNTS:
        words = "count", Path(__file__).with_name("hard.yaml"), "-k", f"={name}", "--engine", engine, "--json"
        reports = [json.loads(homcheck(*words, "--jobs", jobs, "--timeout", 300).output) for jobs in (1, 2)]
        one, two = (report["engines"][0]["seconds"] for report in reports)
        rows.append([engine, name, f"{one:.1f}", f"{two:.1f}", f"{one / two:.2f}"])
    table(["engine", "instance", "one core", "two cores", "ratio"], rows)


def more_jobs(folder: Path) -> None:
    path = case_file(folder, "name: a, poset: C2 x C3 x C3, for: {copy: 1..100}")
    one, two = (homcheck("run", path, "--engines", "sat,cp", "--jobs", jobs).wall for jobs in (1, 2))
    table(["one job", "two jobs", "ratio"], [[f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}"]])


if __name__ == "__main__":
    print(__doc__, end="\n\n")
    with tempfile.TemporaryDirectory() as scratch:
        for benchmark in start_up, first_count, more_cores, larger_posets, more_cases, more_jobs:
            benchmark(Path(scratch))
