from pathlib import Path

import pytest
from samples import SAVED_AS

FAST = ("--engines", "recursion,cp", "--update")
BEFORE = """\
# café
cases:
  - name: plain   # stays
    poset: C2     # stays too

  - {name: flow, poset: C3}
  - name: blank
    expect:
    poset: C1
  - name: swept
    poset: A(k)
    for: {k: 1..2}
    where:
      - xi(1) >= 1
  - name: wrong
    poset: C2
    expect: 7
  - name: one-family
    poset: C2
    target: V
"""
AFTER = (
    BEFORE.replace("stays too\n", "stays too\n    expect: 6\n")
    .replace("C3}", "C3, expect: 10}")
    .replace("expect:\n", "expect: 3\n")
    .replace(">= 1\n", ">= 1\n    expect: [3, 9]\n")
)


@pytest.mark.parametrize("how", ["byte-order mark", "UTF-16", "Windows-1252", "CRLF", "no last newline"])
def test_only_the_missing_values_change(how, write, homcheck):
    path = Path(write("c.yaml", SAVED_AS[how](BEFORE)))
    path.chmod(0o640)
    assert homcheck("run", path, *FAST).code == 1
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (SAVED_AS[how](AFTER), 0o640)
    assert list(Path().iterdir()) == [path]


def test_one_witness_is_never_recorded(write, homcheck):
    path = Path(write("c.yaml", "cases: [{name: a, poset: C2}]"))
    assert homcheck("run", path, "--engines", "cp", "--quorum", "1", "--update").code == 0
    assert "expect" not in path.read_text()


def test_a_value_never_leaks_through_an_anchor(write, homcheck):
    content = "cases:\n  - &a\n    name: a\n    poset: C2\n  - <<: *a\n    name: b\n    poset: C3\n"
    ran = homcheck("run", write("c.yaml", content), "-k", "=a", *FAST)
    assert (ran.code, Path("c.yaml").read_text()) == (2, content)


def test_an_answer_that_the_encoding_cannot_hold_is_refused(write, homcheck):
    write("t.txt", "α < β")
    content = "cases: [{name: é, poset: C1, target: {file: t.txt}, by: xi(1)}]"
    refused = homcheck("run", write("c.yaml", content.encode("cp1252")), *FAST)
    assert (refused.code, "Save it as UTF-8" in refused.err) == (2, True)
    assert homcheck("run", write("c.yaml", content), *FAST).code == 0
    assert '{"α": 1, "β": 1}' in Path("c.yaml").read_text()
