import pytest

from homcheck.casefiles.case import Case
from homcheck.notation import parse_problem
from homcheck.runner.gate import Gate
from homcheck.runner.settings import Settings
from homcheck.runner.task import Result
from homcheck.runner.verdict import Outcome


def exit_code(outcomes):
    return Gate(Settings(), outcomes).exit_code


def outcome(answers, expect=None, **rules):
    """An engine's family is the first letter of its name."""
    results = [
        Result(name, name[0], *(("counted", answer) if isinstance(answer, int) else (answer,)))
        for name, answer in answers.items()
    ]
    return Outcome(Case.of("case", parse_problem("C1"), expect), tuple(results), **rules)


@pytest.mark.parametrize(
    ("found", "verdict", "code"),
    [
        (outcome({"a": 5, "b": 5}), "confirmed", 0),
        (outcome({"a": 0, "b": 0, "c": "timeout", "d": "out-of-memory"}, 0), "confirmed", 0),
        (outcome({"a": 5}, quorum=1), "confirmed", 0),
        (outcome({"a": 5, "b": 5, "c": 5, "d": 6}), "mismatch", 1),
        (outcome({"a1": 5, "a2": 6}), "mismatch", 1),
        (outcome({"a": 5, "b": 5}, 0), "mismatch", 1),
        (outcome({"a": 5, "b": "crashed"}, 6), "mismatch", 1),
        (outcome({"a": 5, "b": 5}, slices=(outcome({"a": 1, "c": 2}),)), "mismatch", 1),
        (outcome({"a": 5, "b": 5, "c": "crashed"}), "error", 1),
        (outcome({"a": 5}, 5), "unconfirmed", 3),
        (outcome({"a1": 5, "a2": 5}), "unconfirmed", 3),
        (outcome({"a": "skipped", "b": "unsupported"}, 5), "unconfirmed", 3),
        (outcome({"a": 5, "b": 5, "c": "skipped"}, required=("c",)), "unconfirmed", 3),
        (outcome({"a": 5}, slices=(outcome({"a": 1, "c": 1}),)), "unconfirmed", 3),
    ],
)
def test_verdicts(found, verdict, code):
    assert (found.verdict, exit_code([found]), bool(found)) == (verdict, code, code == 0)


def test_exit_code_of_a_run():
    good, open_, bad = outcome({"a": 1, "b": 1}), outcome({"a": 1}), outcome({"a": 1, "b": 2})
    assert [exit_code(run) for run in ([good, open_, bad], [good, open_], [])] == [1, 3, 3]
