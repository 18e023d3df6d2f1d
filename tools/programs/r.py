"""R from conda-forge, with igraph. A poset is the graph P of its covers, and Q is that without names."""

import json
from collections.abc import Sequence
from pathlib import Path

from programs.program import MARK, Program, Way, from_conda, output_of
from programs.samples import Sample


def install(folder: Path) -> None:
    from_conda(folder, "R", "r-base", "r-igraph")


def run(folder: Path, cells: Sequence[str]) -> list[str]:
    start = "library(igraph)\noptions(error = function() NULL)\n"  # a way that fails prints nothing
    session = start + "".join(f'cat("{MARK}\\n")\n{cell}\n' for cell in cells)
    return output_of(folder / "bin/R", "--vanilla", "--no-echo", given=session).split(MARK + "\n")[1:]


def define(sample: Sample) -> str:
    ends = ", ".join(str(point + 1) for cover in sample.covers for point in cover)
    names = json.dumps(list(map(str, sample.labels)))[1:-1]
    return (
        f"Q <- add_edges(make_empty_graph({len(sample.labels)}), c({ends})); "
        f'P <- set_vertex_attr(Q, "name", value = c({names}))'
    )


def _ways(graph: str, named: bool) -> list[Way]:
    matrix, frame = f"as_adjacency_matrix({graph}, sparse = FALSE)", f"as_data_frame({graph})"
    ways = [
        Way(graph),
        Way(f"print_all({graph})"),
        Way(f"print({graph}, full = TRUE)"),
        Way(f"summary({graph})", refused=True),
        Way(f"E({graph})", whole=False),
        Way(f"as_adj_list({graph}, mode = 'out')", refused=True),
        Way(f"as_edgelist({graph})", whole=False),
        Way(frame, whole=False),
        Way(matrix),
        Way(f"as_adjacency_matrix({graph})"),
        Way(f"is.finite(distances({graph}, mode = 'out'))"),
        Way(f"write.csv({frame}, 'p.csv')", whole=False, file="p.csv"),
        Way(f"write.csv2({frame}, 'p.csv', row.names = FALSE)", whole=False, file="p.csv"),
        Way(f"write.table({frame}, 'p.txt')", whole=False, file="p.txt"),
        Way(f"write.csv(as_edgelist({graph}), 'p.csv')", whole=False, file="p.csv"),
        Way(f"write.csv({matrix}, 'p.csv')", file="p.csv"),
        Way(f"write.table({matrix}, 'p.txt')", file="p.txt"),
        *(
            Way(f"write_graph({graph}, 'p.{kind}', '{kind}')", file=f"p.{kind}")
            for kind in ("graphml", "dot")
        ),
        Way(f"write_graph({graph}, 'p.gml', 'gml', id = seq_len(vcount({graph})))", file="p.gml"),
        Way(f"write_graph({graph}, 'p.txt', 'edgelist')", named=False, whole=False, file="p.txt"),
        Way(f"write_graph({graph}, 'p.ncol', 'ncol')", whole=False, file="p.ncol"),
        *(
            Way(f"write_graph({graph}, 'p.txt', '{kind}')", whole=kind != "lgl", file="p.txt", refused=True)
            for kind in ("pajek", "lgl", "leda")
        ),
    ]
    return [way._replace(named=way.named and named) for way in ways]


R = Program(
    name="r",
    install=install,
    run=run,
    version='cat(R.version.string, "with igraph", format(packageVersion("igraph")), "\\n")',
    prompt="> ",
    define=define,
    ways=[*_ways("P", named=True), *_ways("Q", named=False)],
    catalogue={"tree": "P <- Q <- make_tree(7, 2)"},
    describe="cat(vcount(Q), t(as_edgelist(Q)) - 1)",
)
