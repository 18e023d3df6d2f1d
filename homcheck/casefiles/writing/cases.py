"""A problem as a case file that gives the same maps back, point for point, and asks the same question."""

import itertools
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

from homcheck.casefiles.case import PLAIN
from homcheck.casefiles.choices import Choices
from homcheck.casefiles.writing.tables import is_numbered, one_of, pair_text
from homcheck.casefiles.writing.terms import TermWriter, folded, value_at
from homcheck.model import Label, Poset, Problem, bits
from homcheck.model.labels import Coordinate, coordinates, from_coordinates, label_text, parse_coordinate
from homcheck.model.masks import interval
from homcheck.model.question import HOW_MANY, Coefficients, Count, Polynomial, Question
from homcheck.notation.arithmetic import Parameters
from homcheck.questions.posing import Asked, written_target

_NO_CHOICES = Choices()


@dataclass(frozen=True)
class Statement:
    """What a case says. A poset is an expression, or is explicit."""

    poset: str | Poset
    target: str | Poset | None = None
    where: tuple[str, ...] = ()
    asked: Asked = PLAIN
    parameters: Parameters = field(default_factory=dict)


def constraints_of(problem: Problem, names: Sequence[str]) -> list[str]:
    """The problem's constraints in the constraint language, with one name for each point."""
    xi = [value_at(name) for name in names]
    everything = interval(1, problem.target)
    constraints = [
        one_of(problem, xi[point], list(bits(domain)))
        for point, domain in enumerate(problem.domains)
        if domain != everything
    ]
    # Many pairs share one table, and hashing a large one for each of them would be slow.
    tables = {id(rows): rows for _, _, rows in problem.pairs}
    texts = dict(zip(tables, map(cache(partial(pair_text, problem)), tables.values()), strict=True))
    constraints += [texts[id(rows)](xi[first], xi[second]) for first, second, rows in problem.pairs]
    writer = TermWriter(problem, names)
    for formula in map(folded, problem.formulas):
        if not isinstance(formula, int):
            constraints.append(writer.formula(formula))
        elif not formula:
            constraints.append(f"{xi[0]} in {{}}" if xi else "any(xi(x) = xi(x) for x in points)")
    return constraints + ["surjective"] * problem.surjective


def _is_plain(part: Coordinate) -> bool:
    return bool(re.fullmatch(r"\w+", str(part), re.ASCII)) and parse_coordinate(str(part)) == part


def plainly_named(problem: Problem) -> Problem:
    """The same problem with labels that need no quotes.

    An awkward coordinate gets one word for it in both posets, so that a group acts as before.
    """
    parts = dict.fromkeys(
        part for label in (*problem.poset.labels, *problem.names) for part in coordinates(label)
    )
    unused = (word for number in itertools.count(1) if (word := f"p{number}") not in parts)
    plain = {part: part if _is_plain(part) else next(unused) for part in parts}

    def renamed(labels: Sequence[Label]) -> tuple[Label, ...]:
        if len(set(labels)) < len(labels) or () in labels:
            return tuple(range(1, len(labels) + 1))
        return tuple(from_coordinates(tuple(plain[part] for part in coordinates(label))) for label in labels)

    poset = Poset(renamed(problem.poset.labels), problem.covers)
    return replace(problem, poset=poset, names=renamed(problem.names), captions=())


def point_names(problem: Problem) -> list[str]:
    return [label_text(label) for label in plainly_named(problem).poset.labels]


def statement_of(problem: Problem, question: Question = HOW_MANY, up_to: tuple[str, ...] = ()) -> Statement:
    """A group is known by its generators only, so `up_to` has to name it."""
    problem = plainly_named(problem)
    names = point_names(problem)
    values = written_target(problem)
    target: str | Poset | None = str(values) if isinstance(values, int) else values
    match question:
        case Count(by=None):
            asked = Asked(up_to=up_to)
        case Count(by=statistic) if statistic is not None:
            text = TermWriter(problem, names).statistic(folded(statistic))
            rank = " + ".join(map(value_at, names)) + f" - {problem.size}"
            asked = Asked(up_to=up_to, by="rank" if text == rank and is_numbered(problem) else text)
        case Polynomial():
            asked, target = Asked("polynomial"), None
        case Coefficients(upper):
            asked = Asked("coefficients", upper=tuple(names[point] for point in bits(upper)))
    return Statement(problem.poset, target, tuple(constraints_of(problem, names)), asked)


def _scalar(text: str) -> str:
    plain = re.fullmatch(r"[\w(][\w .,=(){}<>+*/^!\"-]*(?<! )", text, re.ASCII)
    return text if plain else json.dumps(text, ensure_ascii=False)


def _label_scalar(label: Label) -> str:
    text = label_text(label)
    return text if all(map(_is_plain, coordinates(label))) else json.dumps(text, ensure_ascii=False)


def poset_lines(key: str, poset: str | Poset) -> list[str]:
    if isinstance(poset, str):
        return [f"{key}: {_scalar(poset)}"]
    names = list(map(_label_scalar, poset.labels))
    form = "[{}, {}]" if any(name[0] == '"' for name in names) else "{} < {}"
    relations = ", ".join(form.format(names[lower], names[upper]) for lower, upper in poset.covers)
    return [f"{key}:", f"  elements: [{', '.join(names)}]", f"  relations: [{relations}]"]


def _lines(statement: Statement) -> Iterator[str]:
    asked = statement.asked
    if parameters := [f"{name}: [{value}]" for name, value in statement.parameters.items()]:
        yield f"for: {{{', '.join(parameters)}}}"
    yield from poset_lines("poset", statement.poset)
    if statement.target is not None:
        yield from poset_lines("target", statement.target)
    if statement.where:
        yield from ["where:", *(f"  - {_scalar(constraint)}" for constraint in statement.where)]
    if asked.ask != "count":
        yield f"ask: {asked.ask}"
    if asked.up_to:
        yield f"up_to: [{', '.join(asked.up_to)}]"
    if asked.by is not None:
        yield f"by: {_scalar(asked.by)}"
    if asked.upper:
        yield f"upper: {json.dumps(asked.upper, ensure_ascii=False)}"


def case_text(
    name: str,
    subject: Problem | Statement,
    source: str,
    expect: str | None = None,
    choices: Choices = _NO_CHOICES,
    tags: Sequence[str] = (),
) -> str:
    """One item of `cases`."""
    statement = subject if isinstance(subject, Statement) else statement_of(subject)
    lines = [f"source: {_scalar(source)}"] * bool(source) + list(_lines(statement))
    lists = {"tags": tags, "engines": choices.engines}
    lines += [f"{key}: [{', '.join(map(_scalar, items))}]" for key, items in lists.items() if items]
    limits = {"quorum": choices.quorum, "timeout": choices.timeout}
    lines += [f"{key}: {number}" for key, number in limits.items() if number is not None]
    if expect is not None:
        lines.append(f"expect: {expect}")
    return f"  - name: {_scalar(name)}\n" + "".join(f"    {line}\n" for line in lines)


def file_text(cases: list[str], posets: Sequence[str] = ()) -> str:
    """`posets` are the lines under that key."""
    named = ["posets:", *(f"  {line}" for line in posets)] if posets else []
    return "".join(f"{line}\n" for line in ["version: 1", *named, "cases:"]) + "".join(cases)
