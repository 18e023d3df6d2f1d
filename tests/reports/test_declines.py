"""A refusal travels as data, and gets its figures in words from the reports."""

import json
import math

import pytest
from outcomes import result

from homcheck.model.declines import TooLarge, TooSlow, Unsupported
from homcheck.reports.declines import reason


@pytest.mark.parametrize(
    ("refusal", "ending"),
    [
        (TooSlow(), "in the time allowed"),
        (TooSlow(0.5), "about 0.5 seconds or more"),
        (TooSlow(119), "about 120 seconds or more"),
        (TooSlow(3 * 3600), "about 3 hours or more"),
        (TooSlow(3.2e19), "some 10^12 years or more"),
        (TooSlow(math.inf), "nor under any other limit"),
        (TooLarge(300 << 20), "need about 300 MB or more"),
        (TooSlow(5, 3 << 30), "about 5 seconds and about 3 GB or more"),
        (TooLarge(10**400), "nor under any other limit"),
        (Unsupported("chains only"), "chains only"),
    ],
)
def test_the_figure_is_put_in_words(refusal, ending):
    assert reason(result("split", refusal)).endswith(ending)


def test_the_data_reach_the_report_and_outlast_resume(homcheck):
    words = "count", "B8", "--engine", "recursion", "--json"
    first, again = (json.loads(homcheck(*words, "--resume", "r.db").out)["engines"][0] for _ in range(2))
    assert (first["declined"]["kind"], first["declined"]["seconds"] > 1) == ("time", True)
    assert again == first | {"reused": True}
