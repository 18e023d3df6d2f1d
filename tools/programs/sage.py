"""Sage, as the wheels of passagemath. Its own shell formats each result, so lists wrap as on a screen."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

from programs.program import MARK, Program, Way, output_of
from programs.samples import Sample

_PACKAGES = [f"passagemath-{part}" for part in ("combinat", "graphs", "modules", "flint", "repl")]
_SHELL = f"""
import json, sys
from sage.repl.interpreter import get_test_shell
shell = get_test_shell()
for part in "combinat", "graphs", "modules", "flint":
    shell.run_cell(f"from sage.all__sagemath_{{part}} import *")
for cell in json.load(sys.stdin):
    print({MARK!r})
    shell.run_cell(cell)
"""


def install(folder: Path) -> None:
    if not (folder / "bin/sage").exists():
        output_of(sys.executable, "-m", "venv", folder)
        output_of(folder / "bin/pip", "install", *_PACKAGES, "networkx")


def run(folder: Path, cells: Sequence[str]) -> list[str]:
    session = output_of(folder / "bin/python", "-I", "-c", _SHELL, given=json.dumps(cells))
    return ["" if "Traceback" in output else output for output in session.split(MARK + "\n")[1:]]


def define(sample: Sample) -> str:
    return f"P = Poset(({list(sample.labels)}, {sample.pairs}))"


SAGE = Program(
    name="sage",
    install=install,
    run=run,
    version="import sage.version; print('passagemath', sage.version.version)",
    prompt="sage: ",
    define=define,
    ways=[
        Way("P", refused=True),
        Way("P.cover_relations()", whole=False),
        Way("print(P.cover_relations())", whole=False),
        Way("print(P); P.cover_relations()"),
        Way("P.relations()"),
        Way("P.list(), P.cover_relations()"),
        Way("print(P.list()); print(P.cover_relations())"),
        Way("{x: P.upper_covers(x) for x in P}"),
        Way("P.lequal_matrix()", named=False, refused=True),
        Way("print(P.lequal_matrix())", named=False),
        Way("P.lequal_matrix().rows()", named=False),
        Way("P.hasse_diagram().edges()", whole=False),
        Way("P.hasse_diagram().edges(labels=False)", whole=False),
        Way("D = P.hasse_diagram(); print(D); D.edges()"),
        Way("D = P.hasse_diagram(); D.vertices(sort=False), D.edges()"),
        Way("P.hasse_diagram().to_dictionary()"),
        Way("P.hasse_diagram().to_dictionary(edge_labels=True)"),
        Way("print(P.hasse_diagram().adjacency_matrix(vertices=P.list()))", named=False),
        Way("P.hasse_diagram().dig6_string()", named=False),
        Way("print(P.hasse_diagram().dig6_string())", named=False),
        Way("print(P.hasse_diagram().graphviz_string())"),
        Way("print(P.graphviz_string())"),
        *(
            Way(f"P.hasse_diagram().relabel(str, inplace=False).export_to_file('{file}')", file=file, **more)
            for file, more in {
                "p.adjlist": {},
                "p.multiline_adjlist": {},
                "p.edgelist": {"whole": False},
                "p.gml": {},
                "p.graphml": {},
                "p.gexf": {"refused": True},
                "p.pajek": {"refused": True},
            }.items()
        ),
    ],
    catalogue={
        "subsets": "P = Poset((Subsets(3).list()[:-1], lambda a, b: a.issubset(b)))",
        "set-partitions": "P = posets.SetPartitions(4)",
        "partitions": "P = posets.YoungsLatticePrincipalOrderIdeal(Partition([3, 1]))",
        "permutations": "P = posets.SymmetricGroupWeakOrderPoset(3)",
        "products": "P = posets.ChainPoset(2).product(Poset({0: [1, 2]}))",
        "tamari": "P = posets.TamariLattice(3)",
        "prefixes": "P = Poset(([Word(w) for w in ([], [1], [2], [1, 2])], lambda a, b: a.is_prefix(b)))",
    },
    odd=("prefixes", "set-partitions"),
    describe="print(len(P), *(P.list().index(x) for pair in P.cover_relations() for x in pair))",
)
