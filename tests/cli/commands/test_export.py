"""homcheck export"""

import gzip
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("suffix", "kind"),
    [("cnf", "cnf"), ("txt", "cnf"), ("json", "json"), ("json2", "json2"), ("csv", "edges")],
)
def test_the_suffix_gives_the_format_and_gz_packs_it(suffix, kind, homcheck):
    text = homcheck("export", "V", "--format", kind).out
    homcheck("export", "V", "-o", f"v.{suffix}")
    homcheck("export", "V", "-o", f"v.{suffix}.gz")
    assert Path(f"v.{suffix}").read_text() == text
    assert gzip.decompress(Path(f"v.{suffix}.gz").read_bytes()).decode() == text


def test_it_warns_when_the_constraints_of_a_case_are_lost(homcheck, write):
    write("c.yaml", "cases: [{name: pinned, poset: C2, where: xi(1) = 2}]")
    assert "without constraints" in homcheck("export", "c.yaml", "--format", "edges").err
    assert homcheck("export", "c.yaml", "--format", "json").err == ""
