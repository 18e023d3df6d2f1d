import pytest

from homcheck.casefiles.choices import parse_memory, parse_seconds
from homcheck.model import InputError


def test_times_and_amounts_of_memory():
    times = {"60": 60, ".5s": 0.5, " 10M": 600, "3 min": 180, "2h": 7200, "1e2": 100}
    assert {text: parse_seconds(text) for text in times} == times
    amounts = {"1M": 2**20, "1.5 GiB": 3 * 2**29, "2048k": 2**21, "1t": 2**40, "1048576": 2**20}
    assert {text: parse_memory(text) for text in amounts} == amounts
    for parse, texts in (parse_seconds, ["0", "-1", "1e9", "soon"]), (parse_memory, ["1048575", "4", "much"]):
        for text in texts:
            with pytest.raises(InputError, match="is not a"):
                parse(text)
