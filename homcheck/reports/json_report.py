"""The report for programs. Counts are strings, because JSON readers round above 2^53."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from homcheck.casefiles.case import Case
from homcheck.model.digits import to_digits
from homcheck.model.errors import InputError, InputWarning
from homcheck.model.question import Answer, Table, number_text
from homcheck.questions.posing import Asked
from homcheck.reports.declines import reason
from homcheck.reports.escaping import inert
from homcheck.reports.ideas import shared_ideas
from homcheck.reports.report import Report
from homcheck.runner.comparisons import Comparison
from homcheck.runner.task import Result
from homcheck.runner.verdict import Outcome

VERSION = 1


def _answer(case: Case, answer: Answer | None) -> str | dict[str, str] | None:
    if isinstance(answer, Table):
        return {case.key_text(key): number_text(number) for key, number in answer.items()}
    return None if answer is None else to_digits(answer)


def _engine(case: Case, result: Result) -> dict[str, Any]:
    return {
        "name": result.name,
        "family": result.family,
        "status": result.status,
        "count": _answer(case, result.count),
        **({"answer": _answer(case, result.table)} if result.table is not None else {}),
        "methods": list(result.methods),
        "seconds": round(result.seconds, 6),
        **({"reason": reason(result)} if result.count is None else {}),
        **({"declined": result.decline._asdict()} if result.decline else {}),
        **({"reused": True} if result.reused else {}),
    }


def _messages(key: str, messages: Iterable[InputError | InputWarning]) -> dict[str, Any]:
    listed = [{"file": m.file, "line": m.line, "cause": m.cause, "fix": m.fix} for m in messages]
    return {key: listed} if listed else {}


def case_entry(outcome: Outcome, warnings: Iterable[InputWarning] = ()) -> dict[str, Any]:
    """One item of the report's `cases`. Where it is printed alone, it carries the warnings too."""
    case = outcome.case
    slices = [{**case_entry(part), "where": part.case.where} for part in outcome.slices]
    # How far the plain evaluator came depends on the clock, so only a difference is reported.
    comparisons = [
        _comparison(x) for x in outcome.comparisons if x.difference or x is outcome.with_definition
    ]
    question = {key: value for key, value in asdict(case.asked).items() if value}
    return {
        "name": outcome.name,
        "verdict": outcome.verdict,
        "count": _answer(case, outcome.count),
        **({"answer": _answer(case, outcome.answer)} if isinstance(outcome.answer, Table) else {}),
        "expect": _answer(case, outcome.expect),
        "engines": [_engine(case, result) for result in outcome.results],
        **({"shared_ideas": ideas} if (ideas := shared_ideas(outcome)) else {}),
        **({"question": question} if case.asked != Asked() else {}),
        **({"file": case.file, "line": case.line, "points": case.size} if case.file else {}),
        **({"source": case.source} if case.source else {}),
        **({"spot_checks": slices} if slices else {}),
        **({"comparisons": comparisons} if comparisons else {}),
        **_messages("warnings", warnings),
    }


def _comparison(comparison: Comparison) -> dict[str, Any]:
    witness, accepted, rejected, is_complete, difference, shown = comparison
    found = {"difference": difference, "map": shown} if difference else {}
    return {"with": witness, "accepted": accepted, "rejected": rejected, "sample": not is_complete, **found}


def render(report: Report) -> str:
    head = {
        "version": VERSION,
        "exit_code": report.exit_code,
        "idle_engines": report.idle,
        **({"unseen": unseen} if (unseen := report.unseen) else {}),
        **({"failures": report.faults} if report.faults else {}),
        **_messages("errors", report.errors),
        **_messages("warnings", report.warnings),
    }
    # Each case has a line of its own, so the list is written by hand in place of the head's last brace.
    cases = ",\n".join(json.dumps(case_entry(outcome)) for outcome in report.outcomes)
    return inert(f'{json.dumps(head)[:-1]}, "cases": [\n{cases}\n]}}\n')
