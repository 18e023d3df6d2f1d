"""YAML as text with positions, and the edits that rely on those."""

from pathlib import Path

import pytest

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.nodes import parse_yaml
from homcheck.casefiles.update import fill_in
from homcheck.files import read_text
from homcheck.model import InputError, limits


def data(node):
    if node.kind == "mapping":
        return {data(key): data(value) for key, value in node.pairs()}
    return node.text if node.kind == "text" else [data(child) for child in node.children]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("[xi(i, i) = i, (1,(2,3)), a), b]", ["xi(i,i) = i", "(1,(2,3))", "a)", "b"]),
        ("[xi(1)) = 2, b]", ["xi(1)) = 2", "b"]),
        ("[(a, 'b', c), d]", ["(a", "b", "c)", "d"]),
        ("[(a, [b], (c, d), e]", ["(a", ["b"], "(c,d)", "e"]),
        ("[a, (b, c]", ["a", "(b", "c"]),
        ("{a: f(1, 2, 3), b: g(4), (c: d}", {"a": "f(1,2,3)", "b": "g(4)", "(c": "d"}),
        ("{a: (1, b: 2, c: (3, 4)}", {"a": "(1", "b": "2", "c": "(3,4)"}),
        ("{a: (1, 2}", {"a": "(1", "2": ""}),
        ("[xi(a) in {1,3}, b]", ["xi(a) in {1,3}", "b"]),
        ("[xi(x) = 1 for x, y in points, strict]", ["xi(x) = 1 for x,y in points", "strict"]),
        ("[xi(x) = 1 for all x, y, strict]", ["xi(x) = 1 for all x,y", "strict"]),
        ("[xi(x) = 1 for x, mid, last in points]", ["xi(x) = 1 for x,mid,last in points"]),
        ("[xi(x) = 1 for all x]", ["xi(x) = 1 for all x"]),
        ("[xi(x) = 1, y]", ["xi(x) = 1", "y"]),
        ("{a: xi(x) = 1 for x, y in points, b: c}", {"a": "xi(x) = 1 for x,y in points", "b": "c"}),
        ("{a: b, c: d, (e: f, g: h}", {"a": "b", "c": "d", "(e": "f", "g": "h"}),
        ("{a: (1, b: 2, c: (3), d: 4}", {"a": "(1", "b": "2", "c": "(3)", "d": "4"}),
        ("- (a\n- b)", ["(a", "b)"]),
        ("a: |\n  b\n  - c\n", {"a": "b\n- c\n"}),
        ("- a\n  b\n- c", ["a b", "c"]),
        ("---\n---\na: !!str 1", {"a": "1"}),
    ],
)
def test_commas_inside_brackets_do_not_cut(text, wanted):
    assert data(parse_yaml(text)) == wanted


@pytest.mark.parametrize(
    ("limit", "most", "text"),
    [
        ("NESTING", 3, "\n[[[a]]]"),
        ("NESTING", 4, "- &a [[x], y]\n- [*a]"),
        ("ALIAS_NODES", 6, "- &a [x, y]\n- [*a, *a]"),
        ("ALIAS_NODES", 3, f"- &a {'x' * 200}\n- *a"),
    ],
)
def test_limits(limit, most, text, monkeypatch):
    monkeypatch.setattr(limits, limit, limits.Limit(most, limit, ""))
    parse_yaml(text)
    monkeypatch.setattr(limits, limit, limits.Limit(most - 1, limit, ""))
    with pytest.raises(InputError, match=f"^2: over the limit of {most - 1} {limit}"):
        parse_yaml(text)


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
