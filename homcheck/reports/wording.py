"""The sentences that every report shares."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from homcheck.casefiles.case import Case
from homcheck.model import Problem
from homcheck.model.digits import to_digits
from homcheck.model.errors import InputWarning
from homcheck.model.question import Answer, Polynomial, Table, number_text, total
from homcheck.reports.declines import reason
from homcheck.reports.escaping import one_line, printable
from homcheck.reports.report import Report
from homcheck.runner.comparisons import Comparison
from homcheck.runner.task import Result
from homcheck.runner.verdict import FAILURES, VERDICTS, Outcome

NARROWEST_COUNT = len("(99 digits)")
_MOST_ENTRIES = 12
_MOST_NAMES = 10
_CELLS = {
    "unsupported": "-",
    "skipped": "skip",
    "timeout": "time",
    "out-of-memory": "mem",
    "crashed": "CRASH",
}


def plural(number: int, noun: str) -> str:
    nouns = f"{noun[:-1]}ies" if noun.endswith("y") else f"{noun}s"
    return f"{number:,} {noun if number == 1 else nouns}"


def _shortened(count: int, width: int) -> str:
    digits = to_digits(count)
    if len(digits) <= width:
        return digits
    note = f"({len(digits)} digits)"
    return f"{digits[:room]}… {note}" if (room := width - len(note) - 2) > 2 else note


def brief(outcome: Outcome, width: int | None = None) -> str:
    """The answer for a column: the count, or the extent of a table."""
    answer = outcome.answer
    if answer is None:
        return ""
    if isinstance(answer, Table) and isinstance(outcome.case.question, Polynomial):
        return f"degree {max(answer, default=0)}"
    rest = f" in {plural(len(answer), 'entry')}" if isinstance(answer, Table) else ""
    count = total(answer)
    return (_shortened(count, max(NARROWEST_COUNT, width - len(rest))) if width else to_digits(count)) + rest


def target_text(problem: Problem) -> str:
    return f"target {problem.target}" if problem.order is None else f"a target of {problem.target} points"


def question_lines(case: Case) -> list[str]:
    """The question as a case file has it, and then what its group is. A plain count takes no line."""
    keys = [f"{key}: {text}" for key, text in case.asked.keys.items()]
    return [*keys, *filter(None, [case.posed.symmetry])]


def answer_text(case: Case, answer: Answer) -> str:
    if not isinstance(answer, Table):
        return to_digits(answer)
    entries = [
        f"{one_line(case.key_text(k))}: {number_text(answer[k])}" for k in islice(answer, _MOST_ENTRIES)
    ]
    rest = [f"… {len(answer) - len(entries):,} more"] if len(answer) > len(entries) else []
    return "{" + ", ".join(entries + rest) + "}"


def first_difference(outcome: Outcome) -> int | None:
    """The least key at which two tables differ, be they the engines' or `expect`."""
    tables = [answer for answer in (*outcome.answers, outcome.expect) if isinstance(answer, Table)]
    keys = sorted({key for table in tables for key in table})
    return next((key for key in keys if len({table.get(key, 0) for table in tables}) > 1), None)


def cell(outcome: Outcome, result: Result | None) -> str:
    """A result in a few characters: its seconds, or why there are none."""
    if result is None:
        return ""
    text = _CELLS.get(result.status) or f"{result.seconds:.{2 if result.seconds < 10 else 0}f}"
    return ("≠" if is_disputed(outcome, result) else "") + text + "*" * result.reused


def is_disputed(outcome: Outcome, result: Result) -> bool:
    """Whether the count differs from `expect`, or without one from another count. It may be the right one."""
    others = outcome.answers if outcome.expect is None else {outcome.expect}
    return result.answer is not None and others != {result.answer}


def headline(outcome: Outcome) -> str:
    key = first_difference(outcome)
    entry = "" if key is None else f", first at the entry {one_line(outcome.case.key_text(key))}"
    if len(outcome.answers) > 1:
        return f"the engines disagree{entry}"
    if outcome.misreading and outcome.misreading is outcome.with_definition:
        return "the definition differs from `where`"
    if outcome.misreading:
        return "homcheck has misread the constraints; please report this fault with your input"
    if outcome.expect is not None and outcome.answers - {outcome.expect}:
        return f"the {'table' if entry else 'count'} differs from `expect`{entry}"
    if outcome.verdict == "mismatch":
        return "the engines disagree on a spot check"
    if outcome.verdict == "error":
        crashed = (
            r.name for part in (outcome, *outcome.slices) for r in part.results if r.status == "crashed"
        )
        return f"{', '.join(dict.fromkeys(crashed))} crashed"
    if outcome.absent:
        return f"{', '.join(outcome.absent)} must count and did not"
    if outcome.is_definition_untried:
        return "the search for maps to compare with the definition found none that `where` accepts"
    return f"{plural(len(outcome.families), 'family')} counted, and the quorum is {outcome.quorum}"


def answers_given(outcome: Outcome) -> list[tuple[str, Answer]]:
    """`expect`, and each distinct answer with the engines that gave it."""
    names: dict[Answer, list[str]] = {}
    for result in outcome.results:
        if result.answer is not None:
            names.setdefault(result.answer, []).append(result.name)
    said = [] if outcome.expect is None else [("expect", outcome.expect)]
    return said + [(", ".join(engines), answer) for answer, engines in names.items()]


def details(outcome: Outcome, reasons: bool = True) -> list[str]:
    """What each engine said, with equal answers on one line, and the `reasons` of those that gave none."""
    said = answers_given(outcome)
    lines = [f"{who}: {answer_text(outcome.case, answer)}" for who, answer in said]
    if (key := first_difference(outcome)) is not None:
        entries = (f"{who}: {number_text(a.get(key, 0))}" for who, a in said if isinstance(a, Table))
        lines.append(f"at the entry {one_line(outcome.case.key_text(key))}: {'; '.join(entries)}")
    if misreading := outcome.misreading:
        lines += [misreading.difference, f"the map: {misreading.map}"]
    for result in outcome.results:
        if result.count is None and reasons:
            lines += f"{result.name}: {result.status}: {reason(result)}".split("\n")
    for part in outcome.slices:
        if part.verdict in FAILURES:
            lines += [
                f"spot check with {'; '.join(part.case.where)}",
                *(f"  {line}" for line in details(part)),
            ]
            break
    return [printable(line) for line in lines]


def is_cross_checked(outcomes: Sequence[Outcome]) -> bool:
    """Under a quorum of 1, a case is confirmed without that."""
    return all(len(outcome.families) > 1 for outcome in outcomes)


def witnesses(outcome: Outcome) -> str:
    """Who vouches for an answer that is printed."""
    names = ", ".join(result.name for result in outcome.results if result.count is not None)
    return (
        f"confirmed by {names}" if is_cross_checked([outcome]) else f"counted by {names}; not cross-checked"
    )


def agreement(comparison: Comparison) -> str:
    """On which maps a second statement of the constraints has agreed with `where`."""
    witness, accepted, rejected, is_complete, *_ = comparison
    scope = f"{'all' if is_complete else 'a sample of'} {plural(accepted + rejected, 'map')}"
    return f"{witness} agrees on {scope}: {accepted:,} accepted, {rejected:,} rejected"


def readings(case: Case) -> list[str]:
    """How the texts were read, where that adds something to them."""
    if not (case.is_written and (case.where or case.asked.by)):
        return []
    from homcheck.casefiles.writing import explicit  # late, since a plain count needs no notation

    return list(explicit.readings(case))


def families_used(outcomes: Sequence[Outcome]) -> str:
    families = sorted({family for outcome in outcomes for family in outcome.families})
    return f"(families used: {', '.join(families)})"


def passed_slices(outcome: Outcome) -> int:
    return sum(map(bool, outcome.slices))


def summary(outcomes: Sequence[Outcome]) -> str:
    tally = Counter(outcome.verdict for outcome in outcomes)
    parts = [f"{tally[verdict]:,} {verdict}" for verdict in reversed(VERDICTS) if tally[verdict]]
    text = f"{plural(len(outcomes), 'case')}: {', '.join(parts)}"
    if reused := sum(result.reused for outcome in outcomes for result in outcome.results):
        text += f"; {plural(reused, 'result')} reused"
    if agreed := [x for outcome in outcomes if (x := outcome.with_definition) and not x.difference]:
        samples = sum(not comparison.is_complete for comparison in agreed)
        text += f"; the definition agrees on {len(agreed):,}" + f", on {samples:,} by a sample" * bool(
            samples
        )
    if slices := sum(len(outcome.slices) for outcome in outcomes):
        text += f"; {sum(map(passed_slices, outcomes)):,} of {plural(slices, 'spot check')} passed"
    return text


def conclusion(report: Report) -> str:
    """The summary, which must not read as a success if the run has failed for another reason."""
    parts = [summary(report.outcomes)] if report.outcomes else []
    parts += (f"{engine} did not see {len(cases):,} of them" for engine, cases in report.unseen.items())
    if report.warnings:
        parts.append(plural(len(report.warnings), "warning"))
    if report.idle:
        parts.append(f"FAILED: {', '.join(report.idle)} not checked")
    elif report.faults:
        parts.append("FAILED: bad input" if report.errors else "FAILED: the run did not finish")
    return "; ".join(parts)


def unseen_lines(unseen: Mapping[str, Sequence[str]], most: int | None = _MOST_NAMES) -> Iterator[str]:
    """For each counter, the cases that it was not given, of which the first `most` are named."""
    for engine, cases in unseen.items():
        rest = [f"… {len(cases) - most:,} more"] if most and len(cases) > most else []
        yield one_line(
            f"{engine} did not see {plural(len(cases), 'case')}, which version 1 of the problem cannot "
            f"state: {', '.join([*cases[:most], *rest])}. {{json2}} or @homcheck.full_model gives it those."
        )


def warning_line(warning: InputWarning) -> str:
    return one_line(f"warning: {warning}")
