"""Whether homcheck reads a printout as the poset that was printed, directly or by following its hints."""

import enum
import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

import networkx

import homcheck
from homcheck.files import TextFile
from homcheck.model import InputError, Poset
from homcheck.model.errors import collecting
from homcheck.model.labels import label_text
from homcheck.posetfiles import Reading, read_posets
from programs.printing import Printout
from programs.samples import Sample

_MOST_HINTS = 4  # in a row


class Verdict(enum.StrEnum):
    READ = "read"
    HINTED = "read after a hint"
    REFUSED = "refused"
    WRONG = "WRONG"


class Outcome(NamedTuple):
    verdict: Verdict
    reading: Reading
    result: Poset | InputError


def judge(printout: Printout, reading: Reading, hints: int = 0) -> Outcome:
    """A hint may offer a choice, of which one has to be right. Hiding a line must never be wrong."""
    try:
        with collecting():
            (poset,) = read_posets(TextFile(printout.way.file or "printout.txt", printout.text), reading)
    except InputError as error:
        refusal = Outcome(Verdict.REFUSED, reading, error)
        if hints == _MOST_HINTS:
            return refusal
        outcomes = [judge(printout, other, hints + 1) for other in _readings(error, reading, printout.sample)]
        if "#" in error.fix and error.line:
            lines = printout.text.split("\n")
            lines[error.line - 1] = "#" + lines[error.line - 1]
            hidden = judge(printout._replace(text="\n".join(lines)), reading, hints + 1)
            if hidden.verdict is Verdict.WRONG:
                return hidden
        right = [outcome for outcome in outcomes if outcome.verdict is Verdict.HINTED]
        wrong = [outcome for outcome in outcomes if outcome.verdict is Verdict.WRONG]
        return [*right, *wrong, refusal][0]
    if not _is_right(poset, printout):
        return Outcome(Verdict.WRONG, reading, poset)
    return Outcome(Verdict.HINTED if hints else Verdict.READ, reading, poset)


def _readings(error: InputError, reading: Reading, sample: Sample) -> Iterator[Reading]:
    """One for each flag that the hint names."""
    for flag, value in re.findall(r"\(--([a-z-]+) ?([^ )]*)\)", error.fix):
        if flag == "elements":
            yield reading._replace(elements=tuple(sample.labels[point] for point in sample.isolated))
        elif flag in ("header", "no-header"):
            yield reading._replace(header=flag == "header")
        else:
            yield reading._replace(**{"format" if flag == "read-as" else flag: value})


def _graph(names: list[str], covers: list[tuple[int, int]]) -> networkx.DiGraph:
    graph = networkx.DiGraph(covers)
    graph.add_nodes_from((point, {"name": name}) for point, name in enumerate(names))
    return graph


def _is_right(poset: Poset, printout: Printout) -> bool:
    """It has the sample's diagram, and its names if they were printed, and a pinned count agrees."""
    sample, way, _ = printout
    names = list(map(label_text, poset.labels))
    shown = [caption or name for caption, name in zip(poset.captions, names, strict=False)] or names
    wanted = _graph(list(map(str, sample.labels)), list(sample.covers))
    if not way.whole and poset.size < len(wanted):
        wanted.remove_nodes_from(sample.isolated)
    alike = (lambda first, second: first == second) if way.named else None
    matcher = networkx.isomorphism.DiGraphMatcher(wanted, _graph(shown, list(poset.covers)), alike)
    if not matcher.is_isomorphic():
        return False
    pin = max(wanted, key=wanted.out_degree)
    above = {pin, *networkx.descendants(wanted, pin)}
    # The maps into 1..2 with the pin at 2 are the down-sets of the rest, and so its antichains.
    rest = networkx.DiGraph(wanted.subgraph(set(wanted) - above))
    return _pinned_count(poset.size, poset.covers, matcher.mapping[pin]) == len(
        list(networkx.antichains(rest))
    )


@functools.cache
def _pinned_count(size: int, covers: tuple[tuple[int, int], ...], pin: int) -> int:
    return int(homcheck.count(homcheck.Poset(range(size), covers), target=2, where=f"xi({pin}) = 2"))
