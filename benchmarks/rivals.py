"""One engine against one other program on one core: lecount, and the `recursion` of another installation."""

import os
import subprocess
import tempfile
import time

import click
from measuring import HARD, INSTANCES, cases_in, one_engine, table

from homcheck.casefiles.case import Case

TIMEOUT, LECOUNT_TIMEOUT = 60, 10
LEAST_SECONDS = 0.5  # of the other recursion; below that, a ratio would be mostly noise


def first_core() -> int:
    return min(os.sched_getaffinity(0))


def lecount_cell(program: str, case: Case) -> str:
    """The better time of its two exact methods, as a whole process. It reads an adjacency matrix."""
    covers, points, times = set(case.problem.covers), range(case.size), []
    with tempfile.NamedTemporaryFile("w") as file:
        file.writelines(" ".join(str(int((a, b) in covers)) for b in points) + "\n" for a in points)
        file.flush()
        for method in "dp", "veie":
            started = time.perf_counter()
            command = ["timeout", str(LECOUNT_TIMEOUT), program, file.name, f"--algorithm={method}"]
            if not subprocess.run(command, capture_output=True, check=False).returncode:
                times.append(time.perf_counter() - started)
    return f"{min(times):.3g}" if times else "no count"


def against_lecount(program: str, keyword: str) -> None:
    rows = []
    for case in cases_in(HARD, "extensions-"):
        if keyword in case.name:
            ours = [
                one_engine(HARD, case.name, engine, TIMEOUT, first_core()) for engine in ("lattice", "split")
            ]
            rows.append([case.name, *(run.cell for run in ours), lecount_cell(program, case)])
    table(["instance", "lattice", "split", "lecount"], rows)


def against_recursion(program: str, keyword: str) -> None:
    rows = []
    for case in cases_in(INSTANCES):
        if keyword not in case.name:
            continue
        theirs = one_engine(INSTANCES, case.name, "recursion", TIMEOUT, first_core(), program)
        if theirs.seconds > LEAST_SECONDS:
            ours = one_engine(INSTANCES, case.name, "recursion", TIMEOUT, first_core())
            ratio = "" if None in (ours.count, theirs.count) else f"{theirs.seconds / ours.seconds:.1f}"
            rows.append([case.name, ours.cell, theirs.cell, ratio])
    table(["instance", "recursion", "the other", "ratio"], rows)


@click.command(help=__doc__)
@click.option("--lecount", metavar="PROGRAM", help="A built copy of lecount.")
@click.option("--against", metavar="PROGRAM", help="The `homcheck` of another installation.")
@click.option("-k", "keyword", default="", help="Only instances with this in their name.")
def rivals(lecount: str | None, against: str | None, keyword: str) -> None:
    if not lecount and not against:
        raise click.UsageError("Give --lecount, --against or both.")
    if lecount:
        against_lecount(lecount, keyword)
    if against:
        against_recursion(against, keyword)


if __name__ == "__main__":
    rivals()
