"""`run --update` adds the missing answers, and changes no other byte."""

from pathlib import Path

import pytest
from samples import SAVED_AS

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.update import fill_in
from homcheck.files import read_text
from homcheck.model import InputError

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


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("marked", "recorded"),
    [
        ("- name: a\n  poset: C1  # stays«\n  expect: 3»\n\n- name: other\n  poset: C1\n", ["a"]),
        ("- name: a\n  poset: C1«\n  expect: 3»", ["a"]),
        (
            "- {name: b, poset: 'C1'«, expect: 4»}\n- {name: a, poset: C1, tags: [x]«, expect: 3» }",
            ["b", "a"],
        ),
        ("- name: a\n  Expect:« 3»\n  poset: C1\n- name: b\n  poset: C1\n  expect: 7\n", ["a"]),
        ("- name: a\n  expect: ‹~›«3»\n  poset: C1\n", ["a"]),
        (
            "- name: a\n  poset: C1\n  source: |\n    a book\n«  expect: 3\n»- name: other\n  poset: C1\n",
            ["a"],
        ),
        ("- name: a\n  poset: &p C1«\n  expect: 3»\n- name: b\n  poset: *p«\n  expect: 4»\n", ["a", "b"]),
        ("- name: a\n  poset: C1\n  where:\n  - strict\n  - onto«\n  expect: 3»\n# end\n", ["a"]),
        ("- {name: a, poset: C1, where: xi(1,1) = 1«, expect: 3»}", ["a"]),
        ("- {name: a, poset: C1, for: {k: 1..2}«, expect: [5, 6]»}", ["a[k=1]", "a[k=2]"]),
        ("- {name: a, poset: C1, for: {k: [1]}«, expect: [5]»}", ["a[k=1]"]),
        ("- {name: a, poset: C1, for: {k: 1..3}}", []),
    ],
)
def test_filling_in(marked, recorded, newline, write):
    """What stands in « » is added, and what stands in ‹ › is removed."""

    def without(opening, closing):
        first, *others = f"cases:\n{marked}".split(opening)
        text = first + "".join(part.partition(closing)[2] for part in others)
        return text.translate(dict.fromkeys(map(ord, "«»‹›"))).replace("\n", newline).encode()

    file = read_text(write("c.yaml", without("«", "»")))
    assert fill_in(file, {"a": 3, "b": 4, "a[k=1]": 5, "a[k=2]": 6}, BUILT_IN) == recorded
    assert Path("c.yaml").read_bytes() == without("‹", "›")


def test_a_file_is_left_alone_if_it_has_changed_or_a_value_would_leak(write):
    file = read_text(write("c.yaml", "cases: [{name: a, poset: C1}]"))
    write("c.yaml", "# edited")
    with pytest.raises(InputError, match="changed during the run"):
        fill_in(file, {"a": 3}, BUILT_IN)
    assert Path("c.yaml").read_text() == "# edited"
    file = read_text(write("c.yaml", "cases: [&a {name: a, poset: C1}, {<<: *a, name: b}]"))
    with pytest.raises(InputError, match="without changing other cases"):
        fill_in(file, {"a": 3}, BUILT_IN)
    assert read_text("c.yaml") == file
