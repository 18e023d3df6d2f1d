"""YAML as text with positions."""

import pytest

from homcheck.casefiles.nodes import parse_yaml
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
        ("name: ! 1", {"name": "1"}),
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
