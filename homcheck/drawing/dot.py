"""A Hasse diagram as DOT, which homcheck reads back as the same poset."""

from homcheck.drawing.marks import FILLS, marks
from homcheck.model import Problem
from homcheck.model.labels import check_distinct, label_text


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def hasse_dot(problem: Problem) -> str:
    check_distinct(problem.poset.labels)
    names = [_quoted(label_text(label)) for label in problem.poset.labels]
    lines = ["rankdir=BT", 'node [shape=box, style="rounded,filled"]', "edge [arrowhead=none]"]
    for name, (text, kind) in zip(names, marks(problem), strict=True):
        lines.append(f'{name} [label={_quoted(text.replace("&", "&amp;"))}, fillcolor="{FILLS[kind]}"]')
    lines += [f"{names[lower]} -> {names[upper]}" for lower, upper in problem.covers]
    return "digraph poset {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"
