"""Running homcheck as a user does, and reading its time and memory from outside."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.case import Case
from homcheck.casefiles.selection import Selection
from homcheck.casefiles.suite import load_suite
from homcheck.model import InputError

HARD, INSTANCES, LOGIC, QUESTIONS = (
    str(Path(__file__).with_name(f"{name}.yaml")) for name in ("hard", "instances", "logic", "questions")
)
UNCONFIRMED, TIMED_OUT = 3, 124  # exit codes of homcheck and of `timeout`


class Measured(NamedTuple):
    output: bytes
    wall: float
    megabytes: float
    """The peak resident memory of the largest process."""
    code: int

    @property
    def cell(self) -> str:
        return f"{self.wall:.1f} ({self.megabytes:.0f})"


class EngineRun(NamedTuple):
    """One engine's entry in the JSON report, with the peak memory of its run."""

    family: str
    status: str
    count: str | None
    seconds: float
    megabytes: float

    @property
    def cell(self) -> str:
        if self.count is None:
            return {"unsupported": "declines", "out-of-memory": "memory"}.get(self.status, self.status)
        return f"{self.seconds:.3g} ({self.megabytes:.0f})"


def cases_in(file: str, keyword: str | None = None) -> list[Case]:
    try:
        return load_suite([file], BUILT_IN, Selection(keyword)).cases
    except InputError as error:
        sys.exit(f"error: {error}")


def homcheck(
    *arguments: object,
    program: str | None = None,
    core: int | None = None,
    limit: float | None = None,
    cache: Path | None = None,
) -> Measured:
    """One command of this installation or of `program`, stopped after `limit` seconds.

    With `cache`, compiled kernels are kept in that folder. A wrong count or a crash ends the benchmark.
    """
    command = [] if limit is None else ["timeout", "-k", "5", str(limit)]
    command += [program] if program else [sys.executable, "-m", "homcheck"]
    command += map(str, arguments)
    environment = os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {})
    with tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, env=environment) as process:
            if core is not None:
                os.sched_setaffinity(process.pid, {core})
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
        wall, code = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
        if code not in (0, UNCONFIRMED, TIMED_OUT):
            errors.seek(0)
            sys.exit(f"failed: {shlex.join(command)}\n{(output + errors.read()).decode()}")
    return Measured(output, wall, usage.ru_maxrss / 1024, code)


def one_engine(
    file: object, case: str, engine: str, timeout: float, core: int | None = None, program: str | None = None
) -> EngineRun:
    flags = "--engines", engine, "--quorum", 1, "--timeout", timeout, "--json", "-"
    measured = homcheck("run", file, "-k", f"={case}", *flags, program=program, core=core)
    entry = json.loads(measured.output)["cases"][0]["engines"][0]
    return EngineRun(entry["family"], entry["status"], entry["count"], entry["seconds"], measured.megabytes)


def who_counted(entry: dict[str, Any]) -> str:
    """The engines that counted a case of a JSON report, each with its own seconds."""
    counted = (engine for engine in entry["engines"] if engine["count"] is not None)
    return ", ".join(f"{engine['name']} {engine['seconds']:.3g}" for engine in counted)


def table(header: list[str], rows: list[list[str]]) -> None:
    for row in header, ["---"] * len(header), *rows:
        print(f"| {' | '.join(row)} |")
    print(flush=True)
