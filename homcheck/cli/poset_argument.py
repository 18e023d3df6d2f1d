"""What a command is about: an expression, a poset file, or cases of a case file."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

import click

from homcheck.adapters.registry import Engine
from homcheck.casefiles.case import Case, written_case
from homcheck.cli.options import Command, bundle, parsed, reading_options
from homcheck.cli.output import note
from homcheck.files import check_outputs, read_text
from homcheck.model import InputError, Poset
from homcheck.model.errors import located, quote, warn
from homcheck.notation import parse_poset
from homcheck.notation.posets.targets import check_target, plan_target
from homcheck.posetfiles import Reading, as_target, read_with_census
from homcheck.questions.group_words import GROUPS, read_groups
from homcheck.questions.posing import Asked, written_target
from homcheck.runner.project import known_engines

_T = TypeVar("_T")
_LIKE_A_PATH = re.compile(r"(?![-+*/^\d\s]*$)[^()]*(/|\.[a-zA-Z])[^()]*")
"""It is not mere arithmetic, has no brackets, and has a slash or a suffix."""


@dataclass(frozen=True)
class Subject:
    """The argument POSET, with the flags that pick a case or state a problem."""

    poset: str | None
    keyword: str | None = None
    target: int | Poset | None = None
    where: tuple[str, ...] = ()
    up_to: tuple[str, ...] = ()
    by: str | None = None
    upper: tuple[str, ...] = ()

    def cases(
        self, reading: Reading, engines: Iterable[Engine] | None = None, ask: str | None = None
    ) -> list[Case]:
        """With `ask`, that question in place of each case's own."""
        text = self.poset
        if text is None and self.keyword is None:
            raise InputError(
                "there is no poset", "Give an expression such as C3^3, a file, or -k for a bundled case."
            )
        if text is not None and text != "-" and (poset := _expression(text, parse_poset)) is not None:
            self.check_flags_of_files(reading)
            asked = Asked(ask or "count", self.up_to, self.by, self.upper)
            return [written_case(text, poset, self.target, self.where, asked)]
        # Imported late, since an expression needs no YAML.
        from homcheck.casefiles.selection import Selection
        from homcheck.casefiles.suite import load_suite

        paths, selection = [text] if text else [], Selection(self.keyword)
        suite = load_suite(paths, engines or known_engines, selection, reading, blank_expect=True)
        for line in suite.notes.values():
            note(line)
        if suite.files and (self.target is not None or self.where):
            raise InputError("a case has its own target and constraints", "Set them in its file.", text)
        named = [case for case in suite.cases if case.name == self.keyword]
        return [self._asking(case, ask) for case in named or suite.cases]

    def check_flags_of_files(self, reading: Reading) -> None:
        """They do nothing to an expression. Those that ask for another poset are errors; the rest warn."""
        if reading.direction:
            raise InputError("--direction says how a file is read", "Turn an expression over with dual(P).")
        if reading.elements:
            raise InputError("--elements adds points to a file", "Add two to an expression as P + A2.")
        if reading != Reading():
            fix = "Leave them out. A file with the name of an expression is written ./C3."
            warn("--read-as and --header have no effect on an expression", fix)
        if self.keyword is not None:
            warn("-k has no effect on an expression", "Leave it out, or leave out the expression.")

    def case(self, reading: Reading, engines: Iterable[Engine] | None = None, ask: str | None = None) -> Case:
        cases = self.cases(reading, engines, ask)
        if len(cases) > 1:
            fix = f"Pick one with -k, as in -k {quote(cases[0].name)}."
            raise InputError(f"this command takes one case, and there are {len(cases):,}", fix, self.poset)
        return cases[0]

    def _asking(self, case: Case, ask: str | None) -> Case:
        """A case of a file with what the command adds. Its `expect` is about its own question only."""
        own = case.asked if ask in (None, case.asked.ask) else Asked(ask or "count")
        by = own.by if self.by is None else self.by
        asked = Asked(own.ask, self.up_to or own.up_to, by, self.upper or own.upper)
        if asked == case.asked and self.target is None and not self.where:
            return case
        target = self.target
        if target is None and asked.ask in ("count", "coefficients"):
            target = written_target(case.problem)
        elif asked.ask == "linear-extensions" and asked.ask != case.asked.ask and case.where:
            cause = "the case has constraints on its own target, and linear extensions have another"
            raise InputError(cause, "Give it `ask: linear-extensions`.", case.file, case.line)
        where = self.where or case.where
        with located(case.file, case.line):
            _say_what_is_lost(case, asked, keeps_target=target is not None)
        other = written_case(case.name, case.problem.poset, target, where, asked, case.parameters)
        return replace(other, choices=case.choices, file=case.file, line=case.line)

    def check_output(self, file: str) -> None:
        check_outputs([file], [self.poset or "-"])


def _say_what_is_lost(case: Case, asked: Asked, keeps_target: bool) -> None:
    """The keys of a case that do not reach the question which the command asks of it."""
    for key, text in case.asked.keys.items():
        if key == "ask" or (new := asked.keys.get(key)) == text:
            continue
        if new is None:
            cause = f"the case's `{key}` is left out, since this command asks another question"
            warn(cause, f"Write a case with `ask: {asked.ask}` and the keys that you mean.")
        elif key == "by" or not set(getattr(case.asked, key)) <= set(getattr(asked, key)):
            cause = f"--{key.replace('_', '-')} replaces the case's own `{key}`, which is {quote(text)}"
            warn(cause, "Leave out the flag, or change the case.")
    if case.problem.order and not keeps_target:
        cause = "the case's `target` is left out, since this command's question is about chains"
        warn(cause, f"Write a case with `ask: {asked.ask}` and no target.")
    # These cannot be mistaken for a part of the answer, so they are no warning.
    unused = {
        "ask": case.asked.ask not in ("count", asked.ask),
        "target": case.asked.ask == "count" and not keeps_target and case.problem.target != 3,
        "expect": case.expect is not None,
    }
    if keys := [f"`{key}`" for key, is_unused in unused.items() if is_unused]:
        note(f"the command asks another question than {case.name}, and does not use its {', '.join(keys)}")


def _expression(text: str, parse: Callable[[str], _T]) -> _T | None:
    """None if the text names a file. An expression wins over a file of its name, so write that ./C3."""
    try:
        return parse(text)
    except InputError:
        if os.path.exists(text) or _LIKE_A_PATH.fullmatch(text):
            return None
        raise


def _target(text: str) -> int | Poset:
    if (target := _expression(text, lambda text: plan_target(text, {}, {}))) is None:
        with located(text):
            posets, census = read_with_census(read_text(text), Reading())
            target = as_target(posets)
        note(census)
    return check_target(target) if isinstance(target, int) else target


_POSET = [
    click.argument("poset", required=False),
    click.option("-k", "keyword", metavar="TEXT", help="Pick a case of the file by its name."),
]
_TARGET = parsed(
    "--target", by=_target, metavar="M", help="Map into 1..M, or into a poset or a poset file.  [default: 3]"
)
_WHERE = click.option(
    "--where", multiple=True, metavar="CONSTRAINT", help="Take only the maps that satisfy it."
)
_QUESTION = [
    parsed(
        "--up-to",
        by=read_groups,
        multiple=True,
        metavar="GROUP",
        help=f"Count orbits: {', '.join(GROUPS)}. "
        "The first two may end in -on-points or -on-points-and-values.",
    ),
    click.option(
        "--by", metavar="STATISTIC", help="Count for each value of `rank`, or of a term such as xi(top)."
    ),
]
_UPPER = click.option(
    "--upper", multiple=True, metavar="POINT", help="Generates the up-set.  [default: top layer]"
)


def _argument(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    return lambda command: bundle("subject", Subject, [*_POSET, *options])(reading_options(command))


constrained_argument = _argument(_WHERE)
coefficients_argument = _argument(_WHERE, _UPPER)
extensions_argument = _argument(_WHERE, *_QUESTION)
problem_argument = _argument(_TARGET, _WHERE)
question_argument = _argument(_TARGET, _WHERE, *_QUESTION)
