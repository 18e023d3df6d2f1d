"""Macaulay2 from Debian, with its package Posets, on a screen of 80 columns."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from programs.program import Program, Way, output_of
from programs.samples import Sample


def install(_: Path) -> None:
    if not shutil.which("M2"):
        output_of("apt-get", "update")
        output_of("apt-get", "install", "-y", "--no-install-recommends", "macaulay2")


def run(_: Path, cells: Sequence[str]) -> list[str]:
    """It repeats each line after its prompt, which sets the outputs apart."""
    command = "M2", "-q", "--silent", "--no-readline", "--no-debug", "--print-width", "79"
    session = output_of(*command, given="\n".join(['needsPackage "Posets";', *cells, ""]))
    return re.split(r"(?m)^i[0-9]+ : .*\n?(?: +\S.*\n)*+(?=\n|\Z)|^i[0-9]+ : .*\n", session)[2:-1]


def define(sample: Sample) -> str:
    """One letter is a symbol, and a longer name a string, since _ is an operator."""
    names = [f'"{label}"' if isinstance(label, str) and label[1:] else str(label) for label in sample.labels]
    pairs = (f"{{{names[lower]}, {names[upper]}}}" for lower, upper in sample.covers)
    return f"P = poset({{{', '.join(names)}}}, {{{', '.join(pairs)}}});"


MACAULAY2 = Program(
    name="macaulay2",
    install=install,
    run=run,
    version='print("Macaulay2 " | version#"VERSION")',
    prompt="i1 : ",
    define=define,
    ways=[
        Way("P", refused=True),
        Way("coveringRelations P", whole=False),
        Way("print coveringRelations P", whole=False),
        Way("toString coveringRelations P", whole=False),
        Way("netList coveringRelations P", whole=False, refused=True),
        Way("allRelations P"),
        Way("print toString allRelations P"),
        Way("(P.GroundSet, P.Relations)"),
        Way("P.RelationMatrix", named=False),
        Way("entries P.RelationMatrix", named=False),
        Way("toString P.RelationMatrix", named=False),
        Way("hasseDiagram P", named=False),
        Way("edges hasseDiagram P", named=False, whole=False),
        Way("toExternalString P"),
        Way("print toExternalString P"),
        Way("peek P", refused=True),
        Way("texPoset P", refused=True),
    ],
    catalogue={
        "monomials": "R = QQ[x, y]; P = dropElements(divisorPoset(x^2*y), {x^2*y});",
        "powers": "R = QQ[x]; P = divisorPoset(x^2);",
        "indexed": "P = poset {{z_1, z_2}, {z_1, z_3}};",
        "boolean": "P = booleanLattice 3;",
        "set-partitions": "P = partitionLattice 4;",
        "dominance": "P = dominanceLattice 6;",
    },
    odd=("monomials", "powers", "indexed"),
    describe="print toString(#P.GroundSet, coveringRelations indexLabeling P)",
)
