"""One engine against one other program on one core: lecount, and the `recursion` of another installation."""

import subprocess
import tempfile
import time
from pathlib import Path

import click
from measuring import one_engine, table

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.case import Case
from homcheck.casefiles.selection import Selection
from homcheck.casefiles.suite import load_suite

HARD, INSTANCES = (str(Path(__file__).with_name(name)) for name in ("hard.yaml", "instances.yaml"))


def lecount_seconds(program: str, case: Case) -> float:
    """The better of its two exact methods, as a whole process. It reads an adjacency matrix."""
    covers, points, times = set(case.problem.covers), range(case.size), []
    with tempfile.NamedTemporaryFile("w") as file:
        file.writelines(" ".join(str(int((a, b) in covers)) for b in points) + "\n" for a in points)
        file.flush()
        for method in "dp", "veie":
            started = time.perf_counter()
            command = ["timeout", "10", program, file.name, f"--algorithm={method}"]
            if not subprocess.run(command, capture_output=True, check=False).returncode:
                times.append(time.perf_counter() - started)
    return min(times)


def cell(result: dict, megabytes: float) -> str:
    return f"{result['seconds']:.3g} ({megabytes:.0f})" if result["count"] else result["status"]


@click.command(help=__doc__)
@click.option("--lecount", metavar="PROGRAM", help="A built copy of lecount.")
@click.option("--against", metavar="PROGRAM", help="The `homcheck` of another installation.")
def rivals(lecount: str | None, against: str | None) -> None:
    if lecount:
        rows = []
        for case in load_suite([HARD], BUILT_IN, Selection("extensions-")).cases:
            ours = [cell(*one_engine(HARD, case.name, engine, 60, 0)) for engine in ("lattice", "split")]
            rows.append([case.name, *ours, f"{lecount_seconds(lecount, case):.3g}"])
        table(["instance", "lattice", "split", "lecount"], rows)
    if against:
        rows = []
        for case in load_suite([INSTANCES], BUILT_IN).cases:
            if (theirs := one_engine(INSTANCES, case.name, "recursion", 60, 0, against))[0]["seconds"] > 0.5:
                ours = one_engine(INSTANCES, case.name, "recursion", 60, 0)
                ratio = theirs[0]["seconds"] / ours[0]["seconds"]
                rows.append([case.name, cell(*ours), cell(*theirs), f"{ratio:.1f}"])
        table(["instance", "recursion", "the other", "ratio"], rows)


if __name__ == "__main__":
    rivals()
