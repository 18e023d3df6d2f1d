"""Mermaid from npm. It prints no posets, but its parser says what a flowchart means, and ours must agree."""

import json
import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from homcheck.files import TextFile
from homcheck.model import InputError, Poset
from homcheck.model.errors import collecting
from homcheck.model.labels import label_text
from homcheck.posetfiles import Reading, read_posets
from programs import fixtures
from programs.printing import Printout
from programs.program import Way, output_of
from programs.samples import SAMPLES, Sample

_PARSER = """
import { readFileSync } from "node:fs";
import { JSDOM } from "jsdom";
globalThis.window = new JSDOM("").window;
globalThis.document = window.document;
const { default: mermaid } = await import("mermaid");
mermaid.initialize({ logLevel: "fatal" });
const found = [];
for (const text of JSON.parse(readFileSync(0, "utf8"))) {
  try {
    await mermaid.parse(text);
    const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
    const edges = db.getEdges().map((edge) => [edge.start, edge.end, edge.type, edge.stroke]);
    found.push({ nodes: [...db.getVertices().keys()], edges });
  } catch {
    found.push(null);
  }
}
console.log(JSON.stringify(found));
"""
_KEPT = 40  # random flowcharts, as fixtures
_SHAPES = ["", "[text]", "(text)", '["a; b --> c"]', "((text))", "{text}", "([text])", "[[text]]", ":::hot"]
_LINKS = [" --> ", "-->", " ---> ", " ==> ", " -.-> ", " -- up --> ", " -->|up| ", " -. up .-> "]
_LINES = [
    *("%% a --> z", "accTitle: Hasse diagram; small", "accDescr: x --> y; z", "accDescr {\n u --> v\n}"),
    *(
        "classDef hot fill:#f96;",
        "linkStyle default stroke:red",
        "subgraph group [A title]\ndirection BT\nend",
    ),
]
# What a random flowchart is made of, beside the above.
_NAMES = [
    *"abcxov12é",
    "p&q",
    "a.b",
    "a-b",
    "a_b",
    "a:b",
    "a,b",
    "a#b",
    "1/2",
    "s*t",
    "end1",
    "style1",
    "default",
]
_ODDITIES = [
    *" &;\n\"'%#-=.:|<>()[]{}@",
    *(" & ", "& ", " &", "%%", " %% c", "---", "--x", "--o", "<-->", "~~~", " e1@", "@{ shape: circle }"),
    *(
        "\nstyle c fill:#f9f",
        "\nstyle b fill:#f9f;",
        "; style z color:red",
        "\nclass z hot",
        '\nclick z href "u"',
    ),
    *(
        " direction TB",
        "\nsubgraph s\n",
        "\nsubgraph a\n",
        "\nend\n",
        "accTitle: ",
        "#amp;",
        "\n%%{init: {}}%%\n",
    ),
]


def install(folder: Path) -> None:
    if not (folder / "node_modules/mermaid").exists():
        output_of("npm", "install", "--prefix", folder, "mermaid@11", "jsdom")


def version(folder: Path) -> str:
    return "Mermaid " + json.loads((folder / "node_modules/mermaid/package.json").read_text())["version"]


def _drawn(sample: Sample, rng: random.Random) -> str:
    """As people write a flowchart, with shapes, texts on links and lines that hold no nodes."""
    lines = [f"{lower}{rng.choice(_SHAPES)}{rng.choice(_LINKS)}{upper}" for lower, upper in sample.pairs]
    lines += [f"{sample.labels[point]}{rng.choice(_SHAPES)}" for point in sample.isolated]
    lines.insert(rng.randint(0, len(lines)), rng.choice(_LINES))
    return "\n  ".join([rng.choice(["graph BT", "flowchart LR"]), *lines]) + "\n"


def _random(rng: random.Random) -> str:
    labels = rng.sample(_NAMES, 4)
    text = _drawn(Sample("random", labels, [(0, 1), (0, 2)]), rng)
    for _ in range(rng.randint(0, 2)):
        place = rng.choice(
            [place for place in range(12, len(text)) if not text[place - 1 : place + 1].isalpha()]
        )
        text = text[:place] + rng.choice(_ODDITIES) + text[place:]
    return text


def _agrees(poset: Poset, theirs: dict[str, Any]) -> bool:
    number = {label_text(label): point for point, label in enumerate(poset.labels)}
    if number.keys() != set(theirs["nodes"]) or any(edge[2] != "arrow_point" for edge in theirs["edges"]):
        return False
    pairs = [(number[edge[0]], number[edge[1]]) for edge in theirs["edges"]]
    return Poset.generated(poset.labels, pairs) == poset


def faults(folder: Path, rounds: int, tally: Counter[str], keep: bool) -> Iterator[str]:
    """The samples have to be read. A random flowchart may be refused, but never read as another graph."""
    install(folder)
    print(version(folder), flush=True)
    rng, kept = random.Random(0), []
    drawn = [_drawn(sample, rng) for sample in SAMPLES for _ in range(10)]
    texts = drawn + [_random(rng) for _ in range(rounds)]
    (script := folder / "parse.mjs").write_text(_PARSER)
    for text, theirs in zip(
        texts, json.loads(output_of("node", script, given=json.dumps(texts))), strict=True
    ):
        try:
            with collecting():
                (poset,) = read_posets(TextFile("chart.mmd", text), Reading())
        except InputError as error:
            tally["refused" if theirs else "refused by both"] += 1
            if text in drawn:
                yield f"{error}\n{text}"
            continue
        if theirs is None and text not in drawn:
            tally["read, though Mermaid rejects it"] += 1
        elif theirs and _agrees(poset, theirs):
            tally["read"] += 1
            kept.append(
                fixtures.entry(Printout(Sample("random", [], []), Way("", file="p.mmd"), text), poset)
            )
        else:
            tally["WRONG"] += 1
            yield f"we read {poset.labels} with the covers {poset.covers}, and Mermaid {theirs}\n{text}"
    if keep:
        fixtures.write("mermaid", version(folder), kept[len(drawn) :][:_KEPT])
