"""Which cases a run has."""

import gzip
import hashlib
import os

import pytest

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles import suite
from homcheck.casefiles.discovery import case_files_in
from homcheck.casefiles.errors import distinct, refusal
from homcheck.casefiles.selection import Selection
from homcheck.casefiles.suite import load_suite
from homcheck.model import InputError, limits
from homcheck.model.errors import InputWarning
from homcheck.posetfiles import Reading


def one(name, more=""):
    return f"cases: [{{name: {name}, poset: C1, {more}}}]"


def names(*paths, **selection):
    return [case.name for case in load_suite(paths, BUILT_IN, Selection(**selection)).cases]


def test_a_folder_gives_each_yaml_file_that_is_not_hidden_once(write):
    for path in "a.yaml", "B.YML", "build/c.yaml", ".d.yaml", ".git/e.yaml", "f.txt", "../outside/g.yaml":
        write(os.path.normpath(f"top/{path}"), one(os.path.basename(path)))
    os.symlink("../outside", "top/link")
    os.symlink("..", "top/build/loop")
    assert names("top", "top/a.yaml") == ["B.YML", "a.yaml", "c.yaml", "g.yaml"]
    assert len(case_files_in("top", [])) == 4
    assert case_files_in("top", [], lambda folder: False) == ["top/B.YML", "top/a.yaml"]
    assert list(load_suite(["top/f.txt"], BUILT_IN).files) == ["top/f.txt"]


def test_a_folder_that_gives_nothing_is_an_error(write):
    write("top/notes.txt", "")
    with pytest.raises(InputError, match=r"^top: the folder has no case files"):
        names("top")
    assert case_files_in("gone", errors := []) == []
    assert [(error.file, error.cause[:14]) for error in errors] == [("gone", "cannot be read")]


def test_a_poset_file_gives_cases_that_are_named_after_it(write):
    found = load_suite(
        [write("in/two.d6.gz", gzip.compress(b"&AO\n&A?\n")), write("v.txt", "a < b")], BUILT_IN
    )
    assert [(case.name, case.line, case.size) for case in found.cases] == [
        (name, 1, 2) for name in ("two[poset=1]", "two[poset=2]", "v")
    ]
    assert (list(found.notes), found.files) == (["in/two.d6.gz", "v.txt"], {})
    assert list(
        load_suite([write("c.yaml", "cases: [{name: a, poset: {file: v.txt}}]")], BUILT_IN).notes
    ) == ["v.txt"]


@pytest.fixture
def tagged(write):
    cases = {"Ab": "[X]", "abc": "[x, y]", "d": "[z]", "long": "[slow]"}
    return write(
        "in/c.yaml",
        "cases:\n" + "".join(f"- {{name: {n}, poset: C1, tags: {t}}}\n" for n, t in cases.items()),
    )


def test_keywords_and_tags(tagged):
    assert names(tagged, keyword="aB") == names(tagged, tags=["X"]) == ["Ab", "abc"]
    assert (names(tagged, keyword="=Ab"), names(tagged, tags=["y", "z"])) == (["Ab"], ["abc", "d"])
    with pytest.raises(InputError, match="no case has the tag 'w'"):
        names(tagged, tags=["x", "w"])
    with pytest.raises(InputError, match="no case has 'd' in its name"):
        names(tagged, tags=["x"], keyword="d")


def test_slow_bundled_cases_run_only_by_their_tag_or_whole_name(tagged, monkeypatch):
    monkeypatch.setattr(suite, "bundled_folder", lambda: "in")
    assert (names(), names(tagged)) == (["Ab", "abc", "d"], ["Ab", "abc", "d", "long"])
    assert names(tags=["slow"]) == names(keyword="=long") == ["long"]
    with pytest.raises(InputError, match="no case has 'long'"):
        names(keyword="long")


@pytest.mark.parametrize(("size", "count"), [(1, 1), (3, 5), (6, 6), (7, 5), (12, 2)])
def test_shards_divide_the_cases_and_none_is_empty(size, count, write):
    path = write("c.yaml", one("a", f"for: {{k: 1..{size}}}"))
    shards = [names(path, shard=(index, count)) for index in range(1, min(size, count) + 1)]
    assert all(shards)
    assert sorted(name for shard in shards for name in shard) == sorted(names(path))
    if size < count:
        with pytest.raises(InputError, match="has no cases"):
            names(path, shard=(size + 1, count))
    if size > 2 * count:  # the name alone decides
        assert shards[0] == [
            name for name in names(path) if hashlib.sha256(name.encode()).digest()[-1] % 2 == 0
        ]


def test_the_limit_on_cases_is_for_all_files(write, monkeypatch):
    monkeypatch.setattr(limits, "CASES", limits.Limit(1, "cases", ""))
    with pytest.raises(InputError, match="over the limit"):
        names(write("a.yaml", one("a")), write("b.yaml", one("b")))


def test_errors_come_by_file_and_line_and_before_any_selection(write):
    paths = write("b.yaml", one("b", "target: -1")), write("a.yaml", "\n" + one("a", "quorum: 0"))
    with pytest.raises(InputError) as caught:
        names(*paths, keyword="other")
    assert [(error.file, error.line) for error in caught.value.errors] == [("a.yaml", 2), ("b.yaml", 1)]


def test_a_warning_as_an_error():
    error = refusal(InputWarning("cause", "Fix.", "a", 1))
    assert (type(error), str(error)) == (InputError, "a:1: cause (warnings are errors here). Fix.")


def test_an_entry_is_built_up_to_its_first_fault(write):
    path = write("c.yaml", one("a", "for: {k: 1..3}, where: xi(k) = 1"))
    with pytest.raises(InputError, match="for k=2") as caught:
        names(path)
    assert len(caught.value.errors) == 1


def test_different_doubts_on_one_line_are_all_kept():
    doubts = [InputWarning(cause, "", "a", 1) for cause in ("one (for k=1)", "one (for k=2)", "other")]
    assert distinct(doubts) == doubts[::2]


def test_elements_that_reach_no_poset_file_are_refused(write):
    paths, reading = (write("c.yaml", one("a")), write("p.txt", "1 2")), Reading(elements=("x",))
    with pytest.raises(InputError, match=r"^c\.yaml: --elements does not reach"):
        load_suite(paths[:1], BUILT_IN, reading=reading)
    assert [case.size for case in load_suite(paths, BUILT_IN, reading=reading).cases] == [1, 3]


@pytest.mark.parametrize("reading", [Reading(header=False), Reading("edges")])
def test_another_choice_that_reaches_no_poset_file_gets_a_warning(reading, write):
    with pytest.warns(InputWarning, match=r"^c\.yaml: .* do not reach"):
        assert load_suite([write("c.yaml", one("a"))], BUILT_IN, reading=reading).cases


def test_a_direction_is_refused_with_any_case_file(write):
    with pytest.raises(InputError, match=r"^c\.yaml: --direction does not reach"):
        load_suite(
            [write("c.yaml", one("a")), write("p.txt", "1 2")], BUILT_IN, reading=Reading(direction="up")
        )
