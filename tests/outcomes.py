"""Outcomes made up for the reports to show, without running an engine."""

from dataclasses import replace

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.case import PLAIN, written_case
from homcheck.model.declines import decline_of
from homcheck.model.question import Table, total
from homcheck.notation import parse_poset
from homcheck.runner.task import Result
from homcheck.runner.verdict import Outcome

FAMILIES = {engine.name: engine.family for engine in BUILT_IN}


def result(name, said):
    """`said` is an answer, a status with a colon and its reason, or the exception of a refusal."""
    family = FAMILIES.get(name, name)
    if isinstance(said, Exception):
        status = "out-of-memory" if isinstance(said, MemoryError) else "unsupported"
        return Result(name, family, status, reason=str(said), decline=decline_of(said))
    if isinstance(said, str):
        status, _, reason = said.partition(": ")
        return Result(name, family, status, reason=reason)
    return Result(name, family, "counted", total(said), table=said if isinstance(said, Table) else None)


def outcome(name="case", file="c.yaml", poset="C2", target=3, asked=PLAIN, quorum=2, required=(), **said):
    case = written_case(name, parse_poset(poset) if isinstance(poset, str) else poset, target, asked=asked)
    results = tuple(result(*item) for item in (said or {"lattice": 6, "split": 6}).items())
    return Outcome(replace(case, file=file, line=1), results, quorum, required)
