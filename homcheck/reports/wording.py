"""The sentences that every report shares."""

import re
from collections import Counter
from collections.abc import Sequence

from homcheck.model.digits import to_digits
from homcheck.runner.task import Result
from homcheck.runner.verdict import VERDICTS, Outcome

_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\ud800-\udfff\ufffe\uffff]")
_CELLS = {
    "unsupported": "-",
    "skipped": "skip",
    "timeout": "time",
    "out-of-memory": "mem",
    "crashed": "CRASH",
}


def printable(text: str) -> str:
    """With control characters spelled out, so that no terminal, log reader or XML parser acts on them."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def one_line(text: str) -> str:
    return printable(text).replace("\n", "\\n")


def plural(number: int, noun: str) -> str:
    nouns = f"{noun[:-1]}ies" if noun.endswith("y") else f"{noun}s"
    return f"{number:,} {noun if number == 1 else nouns}"


def shortened(count: int, width: int) -> str:
    digits = to_digits(count)
    if len(digits) <= width:
        return digits
    note = f"({len(digits)} digits)"
    return f"{digits[:room]}… {note}" if (room := width - len(note) - 2) > 2 else note


def cell(outcome: Outcome, result: Result | None) -> str:
    """A result in a few characters: its seconds, or why there are none."""
    if result is None:
        return ""
    text = _CELLS.get(result.status) or f"{result.seconds:.{2 if result.seconds < 10 else 0}f}"
    return ("≠" if is_disputed(outcome, result) else "") + text + "*" * result.reused


def is_disputed(outcome: Outcome, result: Result) -> bool:
    """Whether the count differs from `expect`, or without one from another count. It may be the right one."""
    others = outcome.answers if outcome.expect is None else {outcome.expect}
    return result.count is not None and others != {result.count}


def headline(outcome: Outcome) -> str:
    if len(outcome.answers) > 1:
        return "the engines disagree"
    if outcome.expect is not None and outcome.answers - {outcome.expect}:
        return "the count differs from `expect`"
    if outcome.verdict == "mismatch":
        return "the engines disagree on a spot check"
    if outcome.verdict == "error":
        crashed = (
            r.name for part in (outcome, *outcome.slices) for r in part.results if r.status == "crashed"
        )
        return f"{', '.join(dict.fromkeys(crashed))} crashed"
    if outcome.absent:
        return f"{', '.join(outcome.absent)} must count and did not"
    return f"{plural(len(outcome.families), 'family')} counted, and the quorum is {outcome.quorum}"


def details(outcome: Outcome) -> list[str]:
    """What each engine said, with equal counts on one line."""
    lines = [] if outcome.expect is None else [f"expect: {to_digits(outcome.expect)}"]
    by_count: dict[int, list[str]] = {}
    for result in outcome.results:
        if result.count is not None:
            by_count.setdefault(result.count, []).append(result.name)
    lines += [f"{', '.join(names)}: {to_digits(count)}" for count, names in by_count.items()]
    for result in outcome.results:
        if result.count is None:
            lines += f"{result.name}: {result.status}: {result.reason}".split("\n")
    for part in outcome.slices:
        if part.verdict in ("mismatch", "error"):
            lines += [
                f"spot check with {'; '.join(part.case.where)}",
                *(f"  {line}" for line in details(part)),
            ]
            break
    return [printable(line) for line in lines]


def passed_slices(outcome: Outcome) -> int:
    return sum(map(bool, outcome.slices))


def summary(outcomes: Sequence[Outcome]) -> str:
    tally = Counter(outcome.verdict for outcome in outcomes)
    parts = [f"{tally[verdict]:,} {verdict}" for verdict in reversed(VERDICTS) if tally[verdict]]
    text = f"{plural(len(outcomes), 'case')}: {', '.join(parts)}"
    if reused := sum(result.reused for outcome in outcomes for result in outcome.results):
        text += f"; {plural(reused, 'result')} reused"
    if slices := sum(len(outcome.slices) for outcome in outcomes):
        text += f"; {sum(map(passed_slices, outcomes)):,} of {plural(slices, 'spot check')} passed"
    return text


def idle_sentence(name: str) -> str:
    return f"the engine {name} counted no case, so nothing about it was checked"
