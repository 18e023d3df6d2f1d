"""A case in words, for its author to compare with what was meant."""

from collections.abc import Iterator
from typing import NamedTuple

from homcheck.casefiles.case import Case
from homcheck.model import Poset
from homcheck.model.errors import collecting
from homcheck.model.labels import label_text
from homcheck.notation.builder import ProblemBuilder
from homcheck.reports.description.conditions import condition_lines
from homcheck.reports.description.samples import sample_lines
from homcheck.reports.description.width import width
from homcheck.reports.escaping import one_line
from homcheck.reports.wording import answer_text, question_lines


class _Most(NamedTuple):
    """Where each list is cut short. None cuts nothing."""

    names: int | None = None
    covers: int | None = None
    conditions: int | None = None
    sample_rows: int | None = None


_BRIEF = _Most(names=64, covers=24, conditions=12, sample_rows=32)


def describe(case: Case, whole: bool) -> Iterator[str]:
    """After its last line, it raises `Misgrounded` if a sample map breaks a constraint."""
    return map(one_line, _lines(case, _Most() if whole else _BRIEF))


def _listed(items: list[str], most: int | None, separator: str) -> str:
    rest = [f"… {len(items) - most:,} more"] if most and len(items) > most else []
    return separator.join(items[:most] + rest) or "none"


def _covers(poset: Poset, most: int | None) -> str:
    names = [label_text(label) for label in poset.labels]
    return _listed([f"{names[a]} < {names[b]}" for a, b in poset.covers], most, ", ")


def _lines(case: Case, most: _Most) -> Iterator[str]:
    problem, poset = case.problem, case.problem.poset
    names = [label_text(label) for label in poset.labels]
    shown = [
        f"{name} [{caption}]" if caption else name
        for name, caption in zip(names, poset.captions, strict=False)
    ]
    widest = width(poset)
    yield case.name
    yield f"  size: {poset.size} points, {len(poset.covers)} covers"
    yield f"  height: {max(poset.levels, default=-1) + 1} (points in a longest chain)"
    yield f"  width: {'not computed at this size' if widest is None else widest}"
    yield f"  points: {_listed(shown or names, most.names, ' ')}"
    yield f"  covers: {_covers(poset, most.covers)}"
    values = [label_text(label) for label in problem.value_labels]
    if problem.order:
        yield f"  target: {problem.target} values: {_listed(values, most.names, ' ')}"
        yield f"  covers of the target: {_covers(problem.target_poset, most.covers)}"
    else:
        yield f"  target: {_listed(values, most.names, ' < ') if problem.names else problem.target}"
    yield from (f"  {line}" for line in question_lines(case))
    for constraint in case.where:
        with collecting():  # the warnings were given when the case was built
            builder = ProblemBuilder(poset, problem.target_poset)
            builder.add(constraint, case.parameters)
        yield f"  where {constraint}"
        yield from (f"    {line}" for line in condition_lines(builder.problem(), names, most.conditions))
    if case.expect is not None:
        yield f"  expect: {answer_text(case, case.expect)}"
    yield from sample_lines(case, most.sample_rows)
