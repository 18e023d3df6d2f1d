"""A run added up by file and by family, for the terminal and the page."""

import os
from collections import Counter, defaultdict
from collections.abc import Sequence

from homcheck.reports.escaping import one_line
from homcheck.reports.wording import is_disputed
from homcheck.runner.verdict import Outcome

Rows = list[list[str]]
"""The first row holds the headings, and the columns come in the order of their importance."""

_STANDINGS = {
    "counted": "counted",
    "crashed": "crashed",
    "timeout": "stopped",
    "out-of-memory": "stopped",
    "unsupported": "declined",
    "skipped": "declined",
}
"""On one case, a family stands where the first of these puts one of its engines."""


def file_names(outcomes: Sequence[Outcome]) -> dict[str, str]:
    """A short name for each file: absolute paths lose the folder that they share."""
    files = dict.fromkeys(outcome.case.file for outcome in outcomes)
    if files and all(map(os.path.isabs, files)):
        top = os.path.commonpath([os.path.dirname(file) for file in files])
        return {file: one_line(os.path.relpath(file, top)) for file in files}
    return {file: one_line(file) for file in files}


def by_file(outcomes: Sequence[Outcome]) -> Rows:
    """The files with failures come first."""
    tallies = defaultdict[str, Counter[str]](Counter)
    for outcome in outcomes:
        tallies[outcome.case.file]["confirmed" if outcome else "failed"] += 1
    names, columns = file_names(outcomes), ["confirmed"] if all(outcomes) else ["failed", "confirmed"]
    files = sorted(tallies, key=lambda file: not tallies[file]["failed"])
    return [["file", *columns], *([names[f], *(f"{tallies[f][c]:,}" for c in columns)] for f in files)]


def by_family(outcomes: Sequence[Outcome]) -> Rows:
    """The numbers are of cases. A column of zeros is left out."""
    tallies, seconds = defaultdict[str, Counter[str]](Counter), defaultdict[str, float](float)
    for outcome in outcomes:
        for family in dict.fromkeys(result.family for result in outcome.results):
            results = [result for result in outcome.results if result.family == family]
            statuses = {result.status for result in results}
            standings = {next(word for status, word in _STANDINGS.items() if status in statuses)}
            if "crashed" in statuses:  # even if another engine of the family has counted
                standings.add("crashed")
            if any(is_disputed(outcome, result) for result in results):
                standings.add("differs")
            tallies[family].update(standings)
            seconds[family] += sum(result.seconds for result in results)
    columns = ["counted"]
    columns += [
        c for c in ("differs", "crashed", "stopped", "declined") if any(t[c] for t in tallies.values())
    ]
    rows = ([name, *(f"{t[c]:,}" for c in columns), f"{seconds[name]:.1f}"] for name, t in tallies.items())
    return [["family", *columns, "seconds"], *rows]
