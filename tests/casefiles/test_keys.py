"""Each key of a case file, as docs/case-files.md and docs/questions.md define it."""

from dataclasses import replace
from fractions import Fraction

import pytest

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.case import Case, written_case
from homcheck.casefiles.choices import Choices
from homcheck.casefiles.errors import errors_in
from homcheck.casefiles.expected import expected_text
from homcheck.casefiles.suite import load_suite
from homcheck.model import InputError, limits
from homcheck.model.errors import collecting
from homcheck.model.question import Polynomial, Table
from homcheck.notation import parse_poset, parse_problem
from homcheck.questions.posing import Asked

HALF = Fraction(1, 2)


@pytest.fixture
def load(write):
    """The cases of an entry named a, whose further keys begin on line 3 and are set apart by ` | `."""
    write("two.d6", "&AO\n&A?\n")
    write("p.csv", "x,y\ny,z\n")

    def load(keys, top=""):
        text = "cases:\n- name: a\n" + "".join(f"  {line}\n" for line in keys.split(" | ")) + top
        return load_suite([write("c.yaml", text.encode())], BUILT_IN).cases

    return load


@pytest.mark.parametrize(
    ("keys", "wanted"),
    [
        ("poset: C1 | expect: 0", [0]),
        ("poset: C1 | expect: [7]", [7]),
        ("poset: C1 | for: {n: 1..2, k: 0..1} | expect: [[1, 2], [3, n + k]]", [1, 2, 3, 3]),
        ("poset: C1 | for: {k: 2..2} | expect: k", [2]),
        ("poset: C1 | by: rank | expect: {0: 1, 1: 0, 1 + 1: 5}", [{0: 1, 2: 5}]),
        ("poset: C1 | by: xi(1) | target: V | expect: {right: 4, bottom: 5}", [{1: 5, 3: 4}]),
        ("poset: C1 | by: xi(1) | target: B2 | expect: {'( 2, 2 )': 4}", [{4: 4}]),
        ("poset: C2 x C2 | ask: coefficients | expect: {'{ }': 6}", [{0: 6}]),
        *(
            (f"poset: C2 | ask: polynomial | expect: {text}", [{1: HALF, 2: HALF}])
            for text in ("[0, 1/2, 1/2]", "{2: 1/2, 1: (3 - 2) / 2}", "m*(m + 1)/2", "1/2*m^2 + 1/2m")
        ),
        ("poset: C2 | ask: polynomial | expect: [3, -1/3]", [{0: 3, 1: Fraction(-1, 3)}]),
        ("poset: C2 | ask: polynomial | expect: {0: 2}", [{0: 2}]),
        ("poset: C2 | ask: polynomial | expect: {}", [{}]),
        ("poset: C2 | ask: polynomial | expect: -m^3 + 2*m^2 - m + 5 + 4m", [{0: 5, 1: 3, 2: 2, 3: -1}]),
        ("poset: C2 | ask: polynomial | expect: (m - 2)^2 * m^(m - 1) / m^(m - 1)", [{0: 4, 1: -4, 2: 1}]),
        ("poset: A(k) | ask: polynomial | for: {k: 1..2} | expect: m^k", [{1: 1}, {2: 1}]),
        ("poset: A(k) | ask: polynomial | for: {k: 1..2} | expect: [[0, k], m^2]", [{1: 1}, {2: 1}]),
        ("poset: A(k) | ask: polynomial | for: {k: [1]} | expect: [[0, 1]]", [{1: 1}]),
        ("poset: A1 | ask: polynomial | for: {m: [1]} | expect: max(3, 4)", [{0: 4}]),
        ("poset: {file: two.d6} | ask: polynomial | expect: [m, m^2]", [{1: 1}, {2: 1}]),
    ],
)
def test_expect(keys, wanted, load):
    assert [case.expect for case in load(keys)] == wanted


def test_an_answer_is_written_as_expect_reads_it(load):
    (case,) = load("poset: C1 | by: xi(1) | target: {elements: [a, é, (1,2)]}")
    text = expected_text(Table({1: 4, 2: 5, 3: 6}), case)
    assert text == '{a: 4, "é": 5, "(1,2)": 6}'
    assert expected_text(Table({-1: HALF}), load("poset: C1 | by: rank")[0]) == "{-1: 1/2}"


def test_the_other_keys(load):
    (case,) = load("poset: B2 | source: a book | tags: [x, 'y, z'] | engines: cp | quorum: 1 | timeout: 2m")
    assert (case.source, case.tags, case.choices) == ("a book", ("x", "y", "z"), Choices(("cp",), 1, 120))
    assert (case.file, case.line, case.entry, case.asked) == ("c.yaml", 2, 0, Asked())
    (case,) = load("poset: B2 | up_to: Coordinates | by: rank")
    assert (case.asked, case.lines) == (Asked("count", ("coordinates",), "rank"), {"up_to": 4, "by": 5})
    (case,) = load("poset: C3 | ask: coefficients | upper: 3")
    assert (case.question.upper, case.key_value(0b100)) == (0b100, frozenset({3}))
    (case,) = load("poset: V | ask: linear-extensions")
    assert (case.problem.target, case.problem.surjective) == (3, True)


def test_the_keys_of_a_case_win_over_merged_ones_and_the_first_merge_over_the_second(load):
    (case,) = load("<<: [{poset: C2, target: 4}, {poset: C3, target: 5, expect: 6}] | target: 7")
    assert (case.size, case.problem.target, case.expect) == (2, 7, 6)


@pytest.mark.parametrize(
    ("poset", "covers"),
    [
        ("{elements: [a, b, c], relations: [[a, b], c > b]}", "ab bc"),
        ("{elements: [a, b, c], relations: [[a, b], [c, c]], direction: down}", "ba"),
        ("{elements: [a, b], relations: [[a, b]], direction: down} | direction: Down", "ba"),
        ("{elements: [a, b], relations: [a -> b]} | direction: down", "ba"),
        ("{elements: [a, b, c], relations: ['a < b; c']}", "ab"),
        ("{elements: ['a;', 'b\"', c=], relations: ['a; < b\" < c=']}", 'a;b" b"c='),
        ("{elements: [a b, c], relations: [[a b, c]]}", "a·bc"),
        ("{elements: ['a b']}", ""),
        ("{elements: [(1, 2)]}", ""),
        ("{file: p.csv, header: no}", "xy yz"),
        ("{File: p.csv, header: Yes, direction: down}", "zy"),
        ("{file: p.csv, header: no, format: edges} | direction: down", "yx zy"),
    ],
)
def test_posets_that_are_written_out(poset, covers, load):
    found = load(f"poset: {poset}")[0].problem.poset
    pairs = (f"{found.labels[x]}{found.labels[y]}".replace(" ", "·") for x, y in found.covers)
    assert " ".join(sorted(pairs)) == covers


def test_a_file_of_several_posets_gives_several_cases(load):
    cases = load("poset: {file: two.d6} | for: {k: [4]} | target: k")
    found = [(case.name, len(case.problem.covers), case.problem.target) for case in cases]
    assert found == [("a[k=4,poset=1]", 1, 4), ("a[k=4,poset=2]", 0, 4)]
    assert [case.name for case in load("poset: {file: p.csv, header: no}")] == ["a"]


def test_a_named_poset_hides_a_built_in_one_and_is_built_once(load):
    cases = load("poset: V | for: {k: 1..2} | target: k", "posets:\n  W: V\n  V: W + C1\n")
    assert [case.size for case in cases] == [4, 4]
    assert cases[0].problem.poset is cases[1].problem.poset
    assert load("poset: V", "posets:\n  V: V + V\n")[0].size == 6


@pytest.mark.parametrize(
    ("keys", "errors"),
    [
        ("poset: C1 | expect: -1", ["4: `expect` is negative"]),
        ("poset: C1 | expect: {0: 1}", ["4: `expect` is a table"]),
        ("poset: C1 | by: rank | expect: 3", ["5: `expect` of a table is not a mapping"]),
        ("poset: C1 | by: rank | expect: |   1: 1 |   0 + 1: 1", ["7: the entry '0 + 1' is repeated"]),
        ("poset: C1 | by: rank | expect: |   1: 1 |   1: 1", ["7: the key '1' is repeated from line 6"]),
        ("poset: C1 | by: xi(1) | target: V | expect: {top: 1}", ["6: the table has no entry 'top'"]),
        ("poset: C1 | ask: polynomial | expect: {1: 1, 2 - 1: 1}", ["5: a power in `expect` is repeated"]),
        ("poset: C1 | ask: polynomial | expect: {-1: 1, 1: 1}", ["5: a power in `expect` is repeated"]),
        ("poset: C1 | ask: polynomial | for: {m: 1..2} | expect: m", ["6: m is both a parameter"]),
        (
            "poset: C1 | ask: polynomial | expect: m * m",
            ["5: `expect` is no polynomial in m of degree at most 1"],
        ),
        ("poset: C1 | ask: polynomial | expect: min(m, 4)", ["5: `expect` is no polynomial"]),
        ("poset: C1 | ask: polynomial | for: {k: 1..2} | expect: [m]", ["6: `expect` lists 1 values for 2"]),
        ("target: 2", ["2: the case has no `poset`. Add `poset: C3 x C3`."]),
        ("poset: C1 | source: [x]", ["4: `source` is a list, where one value belongs"]),
        ("poset: C1 | source: ''", ["4: `source` is empty"]),
        ("poset: C1 | up_to: []", ["4: `up_to` is empty"]),
        ("poset: C1 | engines: ','", ["4: the list of engines is empty"]),
        ("poset: C1 | quorum: 0", ["4: '0' is not a whole number from 1 up"]),
        ("poset: C1 | target: -1", ["4: the target is negative"]),
        ("poset: C1 | for: 3", ["4: `for` is not a mapping"]),
        ("poset: C1 | for: {k: []}", ["4: the parameter k has no values"]),
        ("poset: C1 | for: {2k: 1}", ["4: '2k' cannot name a parameter"]),
        ("poset: C1 | for: {k: 10^100..10^100}", ["4: the range '10^100..10^100' is over the limit"]),
        ("poset: C1 | for: {k: -10^100..0}", ["4: the range '-10^100..0' is over the limit of 100 digits"]),
        ("poset: C1 | for: {k: 1..10^90}", ["4: over the limit of 100,000 cases"]),
        (
            "poset: C1 | <<: 3",
            ["4: what << merges is not a mapping. Write it with keys such as `name:` and `poset:`."],
        ),
        ("poset: C1 | direction: up", ["4: `direction` says how pairs are read"]),
        ("poset: C1 | target: {file: two.d6}", ["4: the file of the target holds several posets"]),
        ("poset: V | ask: linear-extensions | target: 2", ["5: "]),
        ("poset: C1 | for: {k: 2..3} | where: xi(k) = 1", ["5: 'xi(k) = 1' matches no point (for k=2). "]),
        (
            "poset: C1 | where: | - xi(2) = 1 | - xi(3) = 1",
            ["5: 'xi(2) = 1' matches no point. ", "6: 'xi(3)"],
        ),
        ("poset: C1 | where: |   -xi(1) <= 1", ["5: the dash in"]),
        ("poset: C1 | by: |   -xi(1)", ["5: the dash in"]),
        ("poset: C1 | where: |   xi(1) >= 1 |   -xi(1) <= 1", ["6: the dash in"]),
        ("poset: C1 | where: | - strict |   - onto", ["6: this item runs on from the line above"]),
        ("poset: C1 | where: '- strict'", ["4: several constraints are written as one text"]),
        ('poset: C1 | where: "strict\\nonto"', ["4: several constraints are written as one text"]),
        (
            "poset: Nothing | target: -1 | expect: x",
            ["3: unknown poset", "4: the target is", "5: unknown name"],
        ),
        ("poset: C1 | by: rank | ask: nothing | expect: x", ["5: unknown"]),
        ("poset: Nothing | by: rank | expect: {0: 1}", ["3: unknown poset"]),
        ("poset: {elements: a}", ["3: `elements` is not a list"]),
        (
            "poset: {elements: [a], colour: red, size: 1}",
            ["3: unknown key 'colour'", "3: unknown key 'size'"],
        ),
        ("poset: {elements: [a], format: dot}", ["3: unknown key 'format'"]),
        (
            "poset: {elements: [a], b}",
            ["3: unknown key 'b' in a poset. In { }, quote a value that has commas."],
        ),
        ("poset: {elements: [a], relation: []}", ["3: unknown key 'relation' in a poset. Did you mean"]),
        ("poset: {elements: [a, b, a]}", ["3: the element 'a' is repeated"]),
        ("poset: {elements: [1..5, 7]}", ["3: '1..5' looks like several elements"]),
        ("poset: {elements: [a, b |   c]}", ["3: 'b c' looks like several elements"]),
        ("poset: {elements: [a, b], relations: [a, [a, b, a]]}", ["3: this is not a relation"]),
        (
            "poset: |   elements: [a] |   relations: |   - a < b |   - [c, a]",
            ["6: 'b' is not", "7: 'c' is not"],
        ),
        ("poset: {elements: [a, b], relations: ['a < b; c']}", ["3: 'c' is not among the elements"]),
        ("direction: up | poset: {elements: [a], direction: down}", ["3: the direction is given as both"]),
        ("poset: {elements: [a, b], relations: [a < b]} | direction: down", ["3: ", "contradicts it"]),
        ("poset: {elements: [a], relations: [{a: a}]}", ["3: this is not a relation"]),
        ("poset: C1 | source: a | Source: b: c", ["5: this is not valid YAML", "Check the indentation"]),
        (
            "poset: C1 | for: {k: 1..2} | where: xi(k + 1) = 1",
            ["5: 'xi(k + 1) = 1' matches no point (for k=1). "],
        ),
        ("poset: C1 | by: xi(k) | for: {k: 2..3}", ["4: 'xi(k)' matches no point (for k=2). "]),
        ("poset: C1 | where: |   xi(1) |   = 1 |   -xi(1) <= 1", ["7: the dash in"]),
        ("poset: C2 | where: ! xi(1) = 1", ["4: YAML would drop the ! before this text. Write `not`"]),
        ("poset: C2 | where: [strict, ! (xi(1) = 1)]", ["4: YAML would drop the !"]),
        ('poset: C1 | source: "\\ud835\\udd38"', ["4: this is not valid YAML", "Write the character itself"]),
        ("poset: C1 | expect:", ["4: `expect` is empty"]),
        ("poset: C2 | ask: polynomial | expect: min(m, 6)", ["5: `expect` is no polynomial"]),
        ("poset: {file: none.csv}", ["3: there is no file 'none.csv'"]),
        ("poset: {file: p.csv, header: perhaps}", ["3: `header` is neither yes nor no"]),
        ("poset: C1 | source: a\x07", ["4: the control character '\\x07'"]),
        ("poset: C1 | tags: [a, | source: b", ["6: this is not valid YAML", "Close what line 4 opens"]),
        ("poset: C1 | tags: 'a", ["5: this is not valid YAML", "Close what line 4 opens"]),
        ("poset: C1 | source: a: b", ["4: this is not valid YAML", "Check the indentation"]),
    ],
)
def test_each_error_is_listed_once_with_its_line(keys, errors, load):
    with pytest.raises(InputError) as caught:
        load(keys)
    starts = [f"c.yaml:{text}" for text in errors if text[0].isdigit()]
    found = [str(error) for error in errors_in(caught.value)]
    assert [text[: len(start)] for text, start in zip(found, starts, strict=True)] == starts
    assert str(caught.value) == found[0] and errors[-1] in found[-1]


@pytest.mark.parametrize(
    ("text", "errors"),
    [
        ("", ["1: the file has no cases"]),
        ("\ncases:", ["2: the file has no cases"]),
        ("cases: []", ["1: the file has no cases"]),
        ("case: []", ["1: unknown key 'case'"]),
        (
            "```yaml\ncases: []\n```",
            ["1: this is not valid YAML: found character that cannot start any token. Remove"],
        ),
        ("cases: 3", ["1: `cases` is not a list"]),
        (
            "cases:\n- poset: C1\n- 3",
            ["2: the case has no `name`. Add `name: my-case`.", "3: a case is not a"],
        ),
        ("cases: [{nmae: a, poset: C1}]", ["1: unknown key 'nmae'"]),
        ("cases: []\n---\ncases: []\n---\n", ["3: a second YAML document"]),
        ("cases: [{name: a, poset: W}]\nposets:\n  W: C(", ["3: "]),
        ("cases: [{name: a, poset: W}]\nposets:\n  W: {file: two.d6}", ["3: the file of 'W' holds 2 posets"]),
        ("a: b: c", ["1: this is not valid YAML: mapping values are not allowed in this context. Check"]),
    ],
)
def test_errors_of_the_whole_file(text, errors, load, write):
    with pytest.raises(InputError) as caught:
        load_suite([write("c.yaml", text)], BUILT_IN)
    found = [str(error).removeprefix("c.yaml:") for error in errors_in(caught.value)]
    assert [text[: len(start)] for text, start in zip(found, errors, strict=True)] == errors


@pytest.mark.parametrize("where", ["-xi(1) <= 1", "|   '-xi(1) <= 1'", "|   xi(2) |   -xi(1) >= 0"])
def test_a_dash_that_can_only_be_a_minus_sign(where, load):
    assert "-xi(1)" in load(f"poset: C2 | where: {where}")[0].where[0]


def test_a_doubt_is_reported_once(load):
    with collecting() as found:
        load("poset: {elements: [a < b, 'c < d', (1,2)]} | for: {k: 1..2} | where: xi(1,2) = 0")
    assert [(doubt.file, doubt.line) for doubt in found] == [("c.yaml", 3), ("c.yaml", 5)]
    assert found[0].cause == "'a < b' is read as one element, with '<' in its name"


@pytest.mark.parametrize(
    ("limit", "keys", "line"),
    [
        ("POINTS", "poset: {elements: [a, b, c, a]}", 3),
        ("RELATIONS", "poset: {elements: [a], relations: [[a, a], a <= a >= a, [a, a]]}", 3),
        ("TARGET", "poset: C1 | target: {elements: [a, b, c, d]}", 4),
        ("TARGET", "poset: C1 | target: B2", 4),
        ("CASES", "poset: {file: two.d6} | for: {k: 1..2}", 3),
        ("CASES", "poset: C1 | for: {j: 1..2, k: 1..2}", 4),
        ("CASES", "poset: C1 | for: {k: 1..4}", 4),
        ("CASES", "poset: C1 | for: {k: 1..3}\n- {name: b, poset: C1}", 5),
        ("TOTAL_POINTS", "poset: C2 | for: {k: 1..2}", None),
    ],
)
def test_four_is_over_a_limit_of_three_and_within_one_of_four(limit, keys, line, load, monkeypatch):
    monkeypatch.setattr(limits, limit, limits.Limit(3, limit, ""))
    with pytest.raises(InputError, match=f"over the limit of 3 {limit}") as caught:
        load(keys)
    assert caught.value.line == line
    monkeypatch.setattr(limits, limit, limits.Limit(4, limit, ""))
    assert load(keys.replace("c, a]", "c, d]"))


def test_cases_from_a_call():
    case = written_case("a", parse_poset("C2"), 2, ["xi(1) = k"], Asked(by="xi(k)"), {"k": 2})
    assert (case.problem.allowed, case.parameters, case.key_text(2)) == (((2,), (1, 2)), {"k": 2}, "2")
    with pytest.raises(InputError, match=r"^'xi\(3\)' matches no point"):
        written_case("a", parse_poset("C2"), asked=Asked(by="xi(3)"))
    assert len({case, case, Case.of("a", parse_problem("C1"))}) == 2
    assert Case.of("a", parse_problem("C1"), question=Polynomial()).question == Polynomial()


def test_only_so_many_faulty_relations_are_listed(load):
    with pytest.raises(InputError) as caught:
        load(f"poset: {{elements: [a], relations: [{', '.join(f'[a, {n}]' for n in range(60))}]}}")
    assert len(caught.value.errors) == 50


def test_an_error_of_a_question_has_its_file_outside_a_run(load):
    (case,) = load("poset: C1 | by: rank")
    with pytest.raises(InputError, match=r"^c\.yaml:4: "):
        _ = replace(case, asked=Asked(by="xi(2)")).question


def test_a_file_that_is_named_like_standard_input(load, write):
    write("-", "a < b")
    assert load("poset: {file: '-'}")[0].size == 2
