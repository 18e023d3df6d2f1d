"""Whole case files, as people save, paste and mistype them."""

import textwrap

import pytest
from oracle import brute_force, random_problem
from samples import CASE_FILE, SAVED_AS

from homcheck import InputError
from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.suite import load_suite
from homcheck.casefiles.writing.cases import case_text, file_text


@pytest.fixture
def load(write):
    return lambda content: load_suite([write("c.yaml", content)], BUILT_IN).cases


def meaning(cases):
    return [(case.name, case.problem, case.expect, case.tags, case.choices) for case in cases]


def test_parameters_expand_with_the_last_fastest(load):
    rules, *towers = load(CASE_FILE)
    assert rules.where == ("xi(i,i,i) = i", "xi(1,2,3) in {1,3}", "surjective")
    assert [(case.name, case.size, case.problem.target, case.expect) for case in towers] == [
        ("towers[k=1,m=2]", 5, 2, 3),
        ("towers[k=1,m=3]", 5, 3, 4),
        ("towers[k=2,m=2]", 10, 2, 6),
        ("towers[k=2,m=3]", 10, 3, 10),
    ]


@pytest.mark.parametrize("how", SAVED_AS)
def test_files_as_people_save_them(how, load):
    assert meaning(load(SAVED_AS[how](CASE_FILE))) == meaning(load(CASE_FILE))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *(("116211", number) for number in ("116,211", "116 211", "'116211'")),
        *(("C3^3", "C₃³"), ("poset:", "Poset:"), ("cases:", "CASES :"), ("surjective", "Surjective")),
        *(("1..2", "1…2"), ("<= 2", "≤ 3 − 1"), ("[cp, sat]", "CP, SAT")),
    ],
)
def test_text_as_people_paste_it(old, new, load):
    assert meaning(load(CASE_FILE.replace(old, new))) == meaning(load(CASE_FILE))


def test_labels_are_what_was_typed(load):
    (case,) = load("cases: [{name: no, poset: {elements: [no, on, 010, 10, 1.10, 1:30, (1,2)]}}]")
    assert (case.name, case.problem.poset.labels) == ("no", ("no", "on", "010", 10, "1.10", "1:30", (1, 2)))


def test_a_poset_file_is_relative_to_the_case_file(write):
    write("deep/p.csv", "1,2\n")
    path = write("deep/c.yaml", "cases: [{name: a, poset: {file: p.csv, elements: [3]}}]")
    assert load_suite([path], BUILT_IN).cases[0].size == 3


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    expect: 116211", "    expected: 116211", ":10: unknown key 'expected'.*Did you mean 'expect'"),
        ("    expect: 116211", "    poset: C2", ":10: the key 'poset' is repeated from line 8"),
        ("    expect: 116211", "    expect:", ":10: `expect` is empty"),
        ("    expect: 116211", "    command: ls", ":10: unknown key 'command'"),
        ("116211", "1.16e5", ":10: expected an operator"),
        ("116211", "[116,211]", ":10: `expect` lists 2 values for 1 cases"),
        ("116211", "!!python/object/apply:os.getcwd []", ":10: the tag"),
        ("name: rules", "name: towers[k=1,m=2]", ":11: the case name .* is repeated from line 7"),
        ("    elements: [a, b, c, d, é]\n", "", ":4: the poset has no `elements`"),
        ("[a, b, c, d, é]", "[a b c d é]", ":4: 'a b c d é' looks like several elements"),
        ("b < d]", "b < e]", ":5: 'e' is not among the elements"),
        ("b < d]", "d < b, c < a]", ":5: the relations form a cycle: a < c < a"),
        ("Bowtie x", "Bowty x", ":13: unknown poset 'Bowty'.*Did you mean 'Bowtie x C"),
        ("[cp, sat]", "[cp, satt]", ":18: unknown engine 'satt'.*Did you mean 'sat'"),
        ("1..2", "2..1", ":12: the range '2..1' is empty"),
        ("version: 1", "version: 2", ":1: the format version is '2'.*Upgrade"),
        ("version: 1", "My cases\nversion: 1", ":2: this is not valid YAML.*title"),
        ("    poset: C3^3", "\tposet: C3^3", ":8: this is not valid YAML.*tabs"),
    ],
)
def test_errors_give_file_line_cause_and_fix(old, new, message, load):
    with pytest.raises(InputError, match=f"^c.yaml{message}") as caught:
        load(CASE_FILE.replace(old, new))
    assert caught.value.fix


def test_validate_reports_all_errors_in_one_pass(write, homcheck):
    broken = CASE_FILE.replace("xi(i,i,i)", "xi(i,i)").replace("tags", "tag").replace("k + m", "k + n")
    ran = homcheck("validate", write("c.yaml", broken))
    assert (ran.code, [line.split(":")[2] for line in ran.err.splitlines()[:-1]]) == (2, ["9", "16", "17"])
    assert homcheck("run", "c.yaml").err.count("error:") == 1


def test_a_written_problem_reads_back(load):
    problems = [random_problem(seed, most_points=4) for seed in range(300)]
    cases = load(file_text([case_text(f"c{n}", problem, "a: b") for n, problem in enumerate(problems)]))
    for case, problem in zip(cases, problems, strict=True):
        assert (case.problem.poset, case.problem.domains) == (problem.poset, problem.domains)
        assert brute_force(case.problem) == brute_force(problem)


@pytest.mark.parametrize(
    ("keys", "hint", "mended", "count"),
    [
        ("poset: C2\nwhere: ! xi(1) = 3", "Write `not`", "poset: C2\nwhere: not xi(1) = 3", 5),
        ("poset: V\ndirection: down", r"dual\(P\)", "poset: dual(V)", 14),
        ("poset: C2\nwhere:\n  -xi(1) < -1", '`- "-xi', 'poset: C2\nwhere:\n  - "-xi(1) < -1"', 3),
        ("poset: C2\nwhere:\n  -xi(1) < 2", "`- xi", "poset: C2\nwhere:\n  - xi(1) < 2", 3),
        (
            "poset: C2\nwhere: |\n  strict\n  xi(1) = 1",
            "as a list",
            "poset: C2\nwhere:\n- strict\n- xi(1) = 1",
            2,
        ),
        ("poset: {elements: [a b]}", "Put commas", "poset: {elements: [a, b]}", 9),
        ("poset: {elements: [a b]}", "quotes round this one", "poset: {elements: ['a b']}", 3),
        (
            "poset: {relations: [a < b]}",
            "List them all",
            "poset: {elements: [a, b, c], relations: [a < b]}",
            18,
        ),
    ],
)
def test_a_hint_leads_to_a_count(keys, hint, mended, count, load):
    def entry(text):
        return "cases:\n- name: a\n" + textwrap.indent(text, "  ")

    with pytest.raises(InputError, match=hint):
        load(entry(keys))
    assert brute_force(load(entry(mended))[0].problem) == count
