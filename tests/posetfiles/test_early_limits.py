"""A file past a limit is refused by the first look at it, before its reader builds anything."""

import json

import pytest
from poset_texts import read

from homcheck import InputError
from homcheck.model import limits
from homcheck.posetfiles.diagram import Diagram


def covers(edges):
    return {lower: [b for a, b in edges if a == lower] for lower in dict(edges)}


def lines(form, edges):
    return "".join(form.format(*edge) + "\n" for edge in edges)


WRITE = {
    "edges": lambda edges: lines("{} {}", edges),
    "columns": lambda edges: "kind,from,to\n" + lines("x,{},{}", edges),
    "chains": lambda edges: lines("{} < {}", edges),
    "pairs": str,
    "json": lambda edges: json.dumps({"relations": edges}),
    "rules": lambda edges: "{" + lines("{} -> {},", edges) + "}",
    "covers": lambda edges: str(covers(edges)),
    "dot": lambda edges: "digraph {" + lines("{} -> {};", edges) + "}",
    "mermaid": lambda edges: "graph BT\n" + lines("{} --> {}", edges),
}


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(limits, "POINTS", limits.Limit(300, "points", "Use fewer."))
    monkeypatch.setattr(limits, "RELATIONS", limits.Limit(2000, "relations", "Use fewer."))


def complete(lowers, uppers):
    return [(lower, 1000 + upper) for lower in range(lowers) for upper in range(uppers)]


@pytest.mark.parametrize("kind", WRITE)
def test_at_the_limits_and_past_them(kind, monkeypatch):
    assert len(read(WRITE[kind](complete(40, 50))).covers) == 2000
    assert read(WRITE[kind](complete(298, 2))).size == 300
    monkeypatch.setattr(Diagram, "point", None)
    for edges, unit in (complete(41, 50), "relations"), (complete(400, 2), "points"):
        with pytest.raises(InputError, match=f"over the limit of .* {unit}"):
            read(WRITE[kind](edges))


@pytest.mark.parametrize(
    "text",
    [
        ("1" * 200 + "\n") * 200,
        json.dumps([[1] * 200] * 200),
        "digraph { {" + lines("a{}", complete(99, 1)) + "} -> {" + lines("b{}", complete(99, 1)) + "} }",
        "<graphml><graph >" + lines('<node id="{}"/>', complete(311, 1)) + "</graph></graphml>",
        "graph [ " + lines("node [ id {} ]", complete(311, 1)) + "]",
        "&{" + "~" * 600,
        "([], 1000000000)",
    ],
    ids=lambda text: text[:10],
)
def test_other_ways_to_be_large(text, monkeypatch):
    monkeypatch.setattr(Diagram, "point", None)
    with pytest.raises(InputError, match="over the limit"):
        read(text)
