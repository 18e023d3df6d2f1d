"""A run that passes says which cases an added counter could not be given."""

import json
from pathlib import Path

from outcomes import outcome

from homcheck.model.declines import BeyondVersion1, Unsupported
from homcheck.reports import terminal
from homcheck.reports.report import Report

CASES = "cases: [{name: seen, poset: C2}, {name: '<b>', for: {n: 1..11}, poset: C(n), target: V}]"
FLAGS = "--engines", "split,recursion,lattice", "--command", "mine=sh -c 'echo 6' {json}", "--require", "mine"


def test_the_summary_and_every_report_name_them(homcheck, write):
    reports = "--json", "r.json", "--junit", "r.xml", "--html", "r.html"
    ran = homcheck("run", write("c.yaml", CASES), *FLAGS, *reports)
    assert ran.code == 0 and "12 cases: 12 confirmed; mine did not see 11 of them (" in ran.out
    assert "<b>[n=10], … 1 more." in ran.out
    assert json.loads(Path("r.json").read_text())["unseen"] == {"mine": [f"<b>[n={n}]" for n in range(1, 12)]}
    for file in "r.xml", "r.html":
        assert "&lt;b&gt;[n=10], &lt;b&gt;[n=11]. {json2}" in Path(file).read_text()
    assert "mine did not see 11 cases" in homcheck("explain", "c.yaml", *FLAGS).out


def test_a_terminal_names_them_and_no_case_that_was_declined():
    def shown(refusal):
        report = Report([outcome(split=6, cp=6, mine=refusal)], 0)
        return "\n".join(terminal.render(report, 0.0, 200, False, list))

    assert "mine did not see 1 case," in shown(BeyondVersion1())
    assert "did not see" not in shown(Unsupported(str(BeyondVersion1())))
