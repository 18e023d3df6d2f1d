"""A case as a case file in which nothing is left unsaid, and its reading in a line or two."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from homcheck.casefiles.case import Case
from homcheck.casefiles.expected import expected_text
from homcheck.casefiles.writing.cases import Statement, case_text, file_text, poset_lines
from homcheck.model import Poset, bits
from homcheck.model.errors import collecting
from homcheck.model.labels import label_text
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.explicit.printing import Printer, expression_of
from homcheck.notation.reading import AS_WRITTEN, Elaborated
from homcheck.questions.posing import written_target


def explicit_file(cases: Sequence[Case]) -> str:
    """The same problems and questions, without parameters, and with every range and guard written out."""
    named: dict[Poset, str] = {}

    def written(poset: Poset) -> str | Poset:
        """An expression, whose operands may have no expression and are then named under `posets`."""
        return (
            expression_of(poset, lambda x: named.setdefault(x, f"P{len(named) + 1}"))
            if poset.origin[0]
            else poset
        )

    entries = []
    for case in cases:
        size = written_target(case.problem)
        target = str(size) if isinstance(size, int) else written(case.stated.sides.values.poset)
        asked = replace(case.asked, up_to=case.posed.up_to, by=_statistic(case), upper=_upper(case))
        where = tuple(_meant(case, text) for each in _texts(case) for text in each.explicit)
        statement = Statement(
            written(case.problem.poset), target if asked.ask == "count" else None, where, asked
        )
        expect = None if case.expect is None else expected_text(case.expect, case)
        entries.append(case_text(case.name, statement, case.source, expect, case.choices, case.tags))
    return file_text(entries, [line for poset, name in named.items() for line in poset_lines(name, poset)])


def readings(case: Case) -> Iterator[str]:
    """The explicit form of each text that it adds something to."""
    if case.where:
        yield from (text for each in _texts(case) if each.says_more for text in each.explicit)
    if (statistic := case.posed.statistic) and statistic.says_more:
        yield f"by {_statistic(case)}"


def _texts(case: Case) -> Sequence[Elaborated]:
    """Without those that the question adds."""
    return case.stated.texts[: len(case.where)]


def _builder(case: Case) -> ProblemBuilder:
    """On the posets as the file has them, without the captions and the direction of a poset file."""
    posets = case.problem.poset, case.problem.target_poset
    return ProblemBuilder(*(replace(poset, captions=(), drawn_downward="") for poset in posets))


def _meant(case: Case, text: str, is_statistic: bool = False) -> str:
    """Being explicit ends all doubt of the reading. A slip, such as a guard that never holds, is marked."""
    builder = _builder(case)
    with collecting() as warnings:
        (builder.statistic if is_statistic else builder.add)(text, {})
    return text + AS_WRITTEN * bool(warnings)


def _statistic(case: Case) -> str | None:
    if not (statistic := case.posed.statistic) or statistic.text != case.asked.by == "rank":
        return case.asked.by
    if not (body := statistic.constraints[0].body).varies:  # which is so only if there is no map
        return "rank"
    return _meant(case, Printer().text(body), is_statistic=True)


def _upper(case: Case) -> tuple[str, ...]:
    """The minimal points of the up-set, by their labels."""
    poset, mask = case.problem.poset, getattr(case.question, "upper", 0) if case.asked.upper else 0
    minimal = (x for x in bits(mask) if not any(mask >> lower & 1 for lower in poset.lower_covers[x]))
    return tuple(label_text(poset.labels[x]) for x in minimal)
