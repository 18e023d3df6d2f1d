"""`homcheck run` checks the bundled values; this checks that each says where it comes from."""

import re
from pathlib import Path

import yaml

from homcheck import cases


def test_every_bundled_value_says_its_source():
    files = sorted(Path(cases.__file__).parent.glob("*.yaml"))
    entries = [entry for file in files for entry in yaml.safe_load(file.read_text("utf-8"))["cases"]]
    assert entries
    for entry in entries:
        assert "expect" in entry and entry.get("source"), entry["name"]
        if "oeis" in entry.get("tags", ()):  # the licence asks for the credit
            assert re.match(r"OEIS A\d{6}, \w", entry["source"]), entry["name"]
