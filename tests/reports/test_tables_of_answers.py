"""Verdicts and reports on answers that are tables."""

import json
from fractions import Fraction

import pytest

from homcheck.casefiles.case import Case
from homcheck.model.question import Polynomial, Table, total
from homcheck.notation import parse_problem
from homcheck.reports import json_report, junit, text
from homcheck.reports.html import page
from homcheck.reports.report import Report
from homcheck.runner.task import Result
from homcheck.runner.verdict import Outcome

LONG = dict.fromkeys(range(40), 1)


def outcome(first, second, expect=None, **asked):
    results = [
        Result(name, name, "counted", total(Table(entries)), table=Table(entries))
        for name, entries in (("a", first), ("b", second))
    ]
    return Outcome(Case.of("case", parse_problem("C1"), expect and Table(expect), **asked), tuple(results))


@pytest.mark.parametrize(
    ("found", "line"),
    [
        (outcome({0: 1, 1: 2}, {0: 2, 1: 1}), "at the entry 0: a: 1; b: 2"),
        (outcome(LONG, LONG | {30: 0, 41: 1}), "at the entry 30: a: 1; b: 0"),
        (outcome({0: 1, 2: 1}, {0: 1, 2: 1}, {0: 1, 1: 1}), "at the entry 1: expect: 1; a, b: 0"),
    ],
)
def test_equal_totals_confirm_nothing_and_the_first_difference_is_named(found, line):
    report = Report([found], 1)
    assert found.verdict == "mismatch"
    assert f"first {line.partition(':')[0]}" in next(text.failure(found))
    assert all(
        line in shown for shown in ("".join(text.failure(found)), junit.render(report), page.render(report))
    )
    assert "≠" in list(text.table(report, None, False))[1]


def test_the_json_entry():
    entry = json_report.case_entry(outcome({0: 1, 1: 0, 2: 4}, {2: 4, 0: 1}, {0: 1, 2: 4}))
    table = {"0": "1", "2": "4"}
    assert [entry[key] for key in ("verdict", "count", "answer", "expect")] == [
        "confirmed",
        "5",
        table,
        table,
    ]
    assert (entry["engines"][0]["count"], entry["engines"][0]["answer"]) == ("5", table)
    assert json_report.case_entry(outcome({}, {}))["answer"] == {}


def test_a_polynomial_keeps_its_fractions():
    halves = {1: Fraction(1, 2), 2: Fraction(1, 2)}
    report = Report([outcome(halves, halves, question=Polynomial())], 0)
    assert json.loads(json_report.render(report))["cases"][0]["answer"] == {"1": "1/2", "2": "1/2"}
    assert list(text.table(report, 80, False))[1].endswith("degree 2")
