"""A small part of what the programs print, for tests/posetfiles/test_printed.py.

Each entry has a text, and either the points and covers that were found to be right, or a refusal's cause.
"""

import json
from pathlib import Path
from typing import Any

from homcheck.model import InputError, Poset
from homcheck.model.labels import label_text
from programs.checking import Outcome
from programs.printing import Printout

FOLDER = Path(__file__).parents[2] / "tests/posetfiles/printed"
_LONGEST = 1500  # characters
# Every way is kept for the first poset. The others have labels that are wrapped, raised or nested.
_EVERY_WAY = "hook"
_OTHERS = {
    "tasks": ("Extern", "coveringRelations P", "as_adjacency_matrix(P", "distances(P"),
    "monomials": ("Relations P", "Extern"),
    "indexed": ("Relations P",),
    "subsets": ("P.cover_relations()",),
    "partitions": ("P.cover_relations()", "edges()"),
    "prefixes": ("P.cover_relations()", "edges()", "upper_covers", "edgelist"),
    "two-chain": ("Successors(H);", "dig6"),
    "dihedral-8": ("DotFile", "Maximal"),
}


def entry(printout: Printout, result: Poset | InputError, **reading: Any) -> dict[str, Any]:
    sample, way, text = printout
    found = {"poset": sample.name, "code": way.code, "file": way.file, "text": text, "reading": reading}
    if isinstance(result, InputError):
        return found | {"refused": result.cause}
    names = list(map(label_text, result.labels))
    return found | {"points": names, "covers": [[names[a], names[b]] for a, b in result.covers]}


def write(name: str, version: str, entries: list[dict[str, Any]]) -> None:
    """One entry a line, so that a change is easy to see."""
    FOLDER.mkdir(exist_ok=True)
    lines = (json.dumps(one, ensure_ascii=False) + "\n" for one in [{"version": version}, *entries])
    (FOLDER / f"{name}.jsonl").write_text("".join(lines))


def keep_printouts(name: str, version: str, judged: list[tuple[Printout, Outcome]]) -> None:
    entries = []
    for printout, (_, reading, result) in judged:
        sample, way, text = printout
        wanted = sample.name == _EVERY_WAY or any(part in way.code for part in _OTHERS.get(sample.name, ()))
        if wanted and len(text) <= _LONGEST:
            said = {key: value for key, value in reading._asdict().items() if value not in (None, ())}
            entries.append(entry(printout, result, **said))
    write(name, version, entries)
