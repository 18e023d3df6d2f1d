"""What a command is about: an expression, a poset file, or cases of a case file."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

import click

from homcheck.adapters.registry import Engine
from homcheck.casefiles.case import Case
from homcheck.casefiles.suite import Selection, load_suite
from homcheck.cli.options import Command, bundle, parsed, reading_options
from homcheck.cli.output import note
from homcheck.files import check_outputs
from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.notation import parse_poset, parse_problem
from homcheck.notation.arithmetic import calculate
from homcheck.notation.grounding import check_target
from homcheck.posetfiles import Reading
from homcheck.runner.project import known_engines


@dataclass(frozen=True)
class Subject:
    poset: str | None
    keyword: str | None = None
    target: int | None = None
    where: tuple[str, ...] = ()

    def cases(self, reading: Reading, engines: Iterable[Engine] | None = None) -> list[Case]:
        text, target = self.poset, 3 if self.target is None else self.target
        if text is None and self.keyword is None:
            raise InputError(
                "there is no poset", "Give an expression such as C3^3, a file, or -k for a bundled case."
            )
        if text is not None and not _names_file(text):
            return [Case.of(text, parse_problem(text, target, self.where), where=self.where)]
        selection = Selection(self.keyword)
        suite = load_suite([text] if text else [], engines or known_engines(), selection, reading, True)
        for line in suite.notes.values():
            note(line)
        cases = [case for case in suite.cases if case.name == self.keyword] or suite.cases
        if self.target is None and not self.where:
            return cases
        if suite.files:
            raise InputError("a case has its own target and constraints", "Set them in its file.", text)
        return [
            replace(
                case, build=partial(parse_problem, case.problem.poset, target, self.where), where=self.where
            )
            for case in cases
        ]

    def case(self, reading: Reading, engines: Iterable[Engine] | None = None) -> Case:
        cases = self.cases(reading, engines)
        if len(cases) > 1:
            fix = f"Pick one with -k, as in -k {quote(cases[0].name)}."
            raise InputError(f"this command takes one case, and there are {len(cases):,}", fix, self.poset)
        return cases[0]

    def check_output(self, file: str) -> None:
        check_outputs([file], [self.poset or "-"])


def _names_file(text: str) -> bool:
    """An expression wins over a file of the same name, which can be written ./C3."""
    if not os.path.exists(text):
        return bool(re.fullmatch(r"-|[^()]*(/|\.[a-zA-Z])[^()]*", text))
    try:
        parse_poset(text)
    except InputError:
        return True
    return False


_POSET = [
    click.argument("poset", required=False),
    click.option("-k", "keyword", metavar="TEXT", help="Pick a case of the file by its name."),
]
_MAPS = [
    parsed(
        "--target",
        by=lambda text: check_target(calculate(text, {})),
        metavar="M",
        help="Map into 1..M.  [default: 3]",
    ),
    click.option("--where", multiple=True, metavar="CONSTRAINT", help="Count only the maps that satisfy it."),
]


def poset_argument(command: Command) -> Command:
    return bundle("subject", Subject, _POSET)(reading_options(command))


def problem_argument(command: Command) -> Command:
    return bundle("subject", Subject, [*_POSET, *_MAPS])(reading_options(command))
