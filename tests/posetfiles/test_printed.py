"""What Sage, Macaulay2, GAP and R have printed and Mermaid has parsed, kept by tools/real_programs.py."""

import json
from pathlib import Path

import pytest
from poset_texts import read, shape

from homcheck import InputError
from homcheck.model.labels import parse_label

FOLDER = Path(__file__).parent / "printed"
ENTRIES = {
    f"{program}-{number}": json.loads(line)
    for program in ("sage", "macaulay2", "gap", "r", "mermaid")
    for number, line in enumerate((FOLDER / f"{program}.jsonl").read_text().splitlines()[1:], 2)
}


@pytest.mark.parametrize("entry", ENTRIES.values(), ids=ENTRIES)
def test_a_printout(entry, graphviz_here):
    reading = {key: tuple(value) if key == "elements" else value for key, value in entry["reading"].items()}
    for text in entry["text"], entry["text"].replace("\n", " \r\n"):
        if "refused" in entry:
            with pytest.raises(InputError) as caught:
                read(text, entry["file"], **reading)
            assert caught.value.cause == entry["refused"]
        else:
            covers = {tuple(map(parse_label, cover)) for cover in entry["covers"]}
            assert shape(read(text, entry["file"], **reading)) == (
                {*map(parse_label, entry["points"])},
                covers,
            )


@pytest.mark.parametrize(
    ("code", "pin", "count", "dialect"),
    [
        # The hook: with its bottom at 3, only the isolated point is free.
        (
            "D = P.hasse_diagram(); D.vertices(sort=False), D.edges()",
            1,
            3,
            "a list of points and one of pairs",
        ),
        ("hasseDiagram P", 0, 3, "a dictionary of upper covers"),
        ("Successors(H);", 1, 3, "lists of upper covers, numbered from 1"),
        ("as_adjacency_matrix(Q)", 1, 3, "a matrix"),
        # The trivial subgroup is the bottom.
        (
            'if L <> fail then DotFileLatticeSubgroups(L, "p.dot"); fi;',
            '"1x1"',
            1,
            "GAP's lattice of subgroups",
        ),
    ],
)
def test_a_pinned_count_and_the_dialect(code, pin, count, dialect, write, homcheck):
    entry = next(one for one in ENTRIES.values() if one["code"] == code and one["poset"] != "two-chain")
    ran = homcheck(
        "count", write(entry["file"] or "p.txt", entry["text"]), "--where", f"xi({pin}) = 3", "--engine", "cp"
    )
    assert (ran.out, f" covers as {dialect}\n" in ran.err) == (f"{count}\n", True)
