"""Running homcheck as a user does, and reading its time and memory from outside."""

import json
import os
import subprocess
import sys
import time
from typing import Any, NamedTuple

HOMCHECK = [sys.executable, "-m", "homcheck"]


class Measured(NamedTuple):
    output: bytes
    wall: float
    megabytes: float
    """The peak resident memory of the largest process."""
    code: int

    @property
    def cases(self) -> list[dict[str, Any]]:
        return json.loads(self.output)["cases"]


def measure(command: list[str], cores: set[int] | None = None, cache: str | None = None) -> Measured:
    """With `cache`, compiled kernels are kept in that folder."""
    environment = os.environ | ({"NUMBA_CACHE_DIR": cache} if cache else {})
    started = time.perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
    ) as process:
        if cores:
            os.sched_setaffinity(process.pid, cores)
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    code = os.waitstatus_to_exitcode(status)
    if code not in (0, 3, 124):  # a wrong count or a crash spoils a benchmark; 124 is from `timeout`
        sys.exit(f"failed: {' '.join(command)}\n{output.decode()}")
    return Measured(output, time.perf_counter() - started, usage.ru_maxrss / 1024, code)


def homcheck(*arguments: object, core: int | None = None, cache: str | None = None) -> Measured:
    return measure([*HOMCHECK, *map(str, arguments)], None if core is None else {core}, cache)


def one_engine(
    file: object, case: str, engine: str, timeout: float, core: int | None = None, program: str | None = None
) -> tuple[dict[str, Any], float]:
    """The engine's entry in the JSON report, from a process of its own, and the peak memory."""
    flags = "--engines", engine, "--quorum", 1, "--timeout", timeout, "--json", "-"
    words = map(str, ["run", file, "-k", f"={case}", *flags])
    measured = measure([*([program] if program else HOMCHECK), *words], None if core is None else {core})
    return measured.cases[0]["engines"][0], measured.megabytes


def table(header: list[str], rows: list[list[str]]) -> None:
    for row in header, ["---"] * len(header), *rows:
        print(f"| {' | '.join(row)} |")
    print(flush=True)
