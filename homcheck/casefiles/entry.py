"""One item of `cases`, which gives a case for each combination of its parameters and each of its posets."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from homcheck.adapters.registry import Engine, find_engine
from homcheck.casefiles.case import PLAIN, Case, placed
from homcheck.casefiles.choices import Choices, parse_names, parse_positive, parse_seconds
from homcheck.casefiles.errors import Errors
from homcheck.casefiles.expected import expected_nodes, read_expected
from homcheck.casefiles.fields import entries_of, fields_of, items_of, text_of
from homcheck.casefiles.nodes import CONSTRAINT_KEYS, Node, check_leading_dash
from homcheck.casefiles.poset_scope import PosetScope
from homcheck.model import InputError, Poset, Problem, limits
from homcheck.model.errors import located
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.posets.plans import Plan
from homcheck.notation.ranges import combinations, parameter_name, spell
from homcheck.posetfiles import as_target
from homcheck.questions.group_words import read_groups
from homcheck.questions.posing import Asked, read_ask

if TYPE_CHECKING:
    from homcheck.notation.reading import StatedProblem

QUESTION_KEYS = ("ask", "up_to", "by", "upper")
CASE_KEYS = (
    *("name", "poset", "direction", "target", "where", "expect", "for"),
    *QUESTION_KEYS,
    *("source", "tags", "engines", "quorum", "timeout"),
)
_REQUIRED = {"name": "my-case", "poset": "C3 x C3"}  # each with an example
_T = TypeVar("_T")


class FileContext(NamedTuple):
    """What the entries of one file share."""

    file: str
    engines: tuple[Engine, ...]
    errors: Errors
    blank_expect: bool
    """Whether `expect` may be left empty, to be filled in."""
    posets: PosetScope


class _Instance(NamedTuple):
    parameters: Parameters
    shown: Parameters
    """In the name of the case: the parameters, and which poset of a file it has."""
    plan: Plan


class Entry:
    def __init__(self, number: int, node: Node, context: FileContext) -> None:
        self.line, self._number, self._context = node.line, number, context
        self._file, self._errors, self._posets = context.file, context.errors, context.posets
        before = len(self._errors)
        self._fields = fields_of(node, "a case", CASE_KEYS, self._errors, self._file)
        for key, example in _REQUIRED.items():
            if key not in self._fields and len(self._errors) == before:  # else it is probably misspelt
                cause, fix = f"the case has no `{key}`", f"Add `{key}: {example}`."
                self._errors.append(InputError(cause, fix, self._file, self.line))
        self._check_dashes(node)
        self.combinations = _combinations(self._fields["for"]) if "for" in self._fields else [{}]

    def _check_dashes(self, node: Node) -> None:
        """On a line of its own, a dash may be a list's mark that lacks its space."""
        for key, value in node.pairs():
            if key.text.lower() in CONSTRAINT_KEYS and value.unquoted and value.line > key.line:
                with self._errors.caught(self._file, value.line):
                    check_leading_dash(value.text)

    def cases(self) -> list[Case]:
        """There are none if the poset or the question cannot be read. The other keys are still checked."""
        common = self._common()
        where: list[Node] = self._field("where", _constraints, [])
        choices = self._choices()
        poset = self._fields.get("poset")
        instances: list[_Instance] = []
        if poset and not self._posets.uses_broken_name(poset):
            instances = self._field("poset", self._instances, [])
        values = [instance.parameters for instance in instances]
        if not instances and poset and poset.kind == "text":
            values = self.combinations
        before = len(self._errors)
        asked = self._asked()
        unstated: Sequence[int | Poset | None] = [None] * len(values)
        targets = self._field("target", lambda node: self._targets(node, values), unstated)
        if len(self._errors) > before and asked != PLAIN:
            return []  # what is wrong with the question would only be repeated for its `expect`
        common = replace(common, where=tuple(node.text for node in where), choices=choices, asked=asked)
        if not instances:
            if values and asked == PLAIN:  # a plain `expect` can be checked without the poset
                self._expecting([replace(common, parameters=parameters) for parameters in values])
            return []
        cases = [self._case(common, where, *both) for both in zip(instances, targets, strict=True)]
        named = asked.ask == "coefficients" or any(isinstance(target, Poset) for target in targets)
        return self._expecting(cases, named)

    def _field(self, key: str, read: Callable[[Node], _T], default: _T) -> _T:
        """The default stands in for a value that is missing, and for one whose error has been noted."""
        if node := self._fields.get(key):
            with self._errors.caught(self._file, node.line):
                return read(node)
        return default

    def _text_field(self, key: str, parse: Callable[[str], _T], default: _T) -> _T:
        return self._field(key, lambda node: parse(text_of(node, f"`{key}`")), default)

    def _common(self) -> Case:
        """A case without a problem, which says where the entry stands and what it is called."""
        return Case(
            name=self._text_field("name", str, f"(line {self.line})"),
            build=_unbuilt,
            file=self._file,
            line=self.line,
            source=self._text_field("source", str, ""),
            tags=self._field("tags", _tags, ()),
            entry=self._number,
            lines={key: self._fields[key].line for key in QUESTION_KEYS if key in self._fields},
        )

    def _choices(self) -> Choices:
        def engines(node: Node) -> tuple[str, ...]:
            names = parse_names(text_of(item, "an engine") for item in items_of(node))
            return tuple(find_engine(name, self._context.engines).name for name in names)

        return Choices(
            self._field("engines", engines, None),
            self._text_field("quorum", parse_positive, None),
            self._text_field("timeout", parse_seconds, None),
        )

    def _asked(self) -> Asked:
        return Asked(
            self._text_field("ask", read_ask, "count"),
            self._field("up_to", lambda node: read_groups(_texts(node, "up_to", "a group")), ()),
            self._text_field("by", str, None),
            self._field("upper", lambda node: _texts(node, "upper", "a point"), ()),
        )

    def _instances(self, node: Node) -> list[_Instance]:
        direction = self._fields.get("direction")
        if node.kind == "mapping":
            plans = list(map(Plan.of, self._posets.mapping(node, direction)))
            limits.CASES.check(len(self.combinations) * len(plans))
            return [
                _Instance(values, {**values, "poset": number} if len(plans) > 1 else values, plan)
                for values in self.combinations
                for number, plan in enumerate(plans, 1)
            ]
        if direction:
            cause = "`direction` says how pairs are read, and this poset has none"
            fix = "Put it beside `file:` or `relations:`, or turn the poset over with dual(P)."
            raise InputError(cause, fix, line=direction.line)
        instances = []
        for values in self.combinations:
            with placed(self._file, node.line, values):
                instances.append(_Instance(values, values, self._posets.expression(node, values)))
        return instances

    def _targets(self, node: Node, values: Sequence[Parameters]) -> Sequence[int | Poset | None]:
        if node.kind == "mapping":
            return [as_target(self._posets.mapping(node))] * len(values)
        targets = []
        for parameters in values:
            with placed(self._file, node.line, parameters):
                targets.append(self._posets.target(node, parameters))
        return targets

    def _case(self, common: Case, where: list[Node], instance: _Instance, given: int | Poset | None) -> Case:
        parameters, shown, plan = instance
        line = self._fields["poset"].line
        with placed(self._file, line if given is None else self._fields["target"].line, parameters):
            target = common.asked.target(plan.size, given)
        constraints = [(node.text, node.line) for node in where]
        constraints += [(text, line) for text in common.asked.constraints]
        return replace(
            common,
            name=f"{common.name}[{spell(shown)}]" if shown else common.name,
            build=partial(_build, self._file, line, plan, target, constraints, parameters),
            parameters=parameters,
            size=plan.size,
        )

    def _expecting(self, cases: list[Case], named: bool = False) -> list[Case]:
        """The cases with their `expect`."""

        def read(node: Node) -> list[Case]:
            if node.blank and self._context.blank_expect:
                return cases
            if node.blank:
                fix = "Give the count, or fill it in with `homcheck run --update`."
                raise InputError("`expect` is empty", fix)
            expecting = []
            for value, case in zip(expected_nodes(node, cases), cases, strict=True):
                with placed(self._file, value.line, case.parameters):
                    expecting.append(replace(case, expect=read_expected(value, case, named)))
            return expecting

        return self._field("expect", read, cases)


def _build(
    file: str, line: int, plan: Plan, target: int | Poset, where: list[tuple[str, int]], values: Parameters
) -> "Problem | StatedProblem":
    """`line` is that of the poset, and each constraint comes with its own."""
    with placed(file, line, values):
        builder = ProblemBuilder(plan.poset, target)
    errors = Errors()
    for text, own_line in where:
        with errors.caught(), placed(file, own_line, values):
            builder.add(text, values)
    errors.raise_any()
    return builder.built()


def _unbuilt() -> Problem:
    raise AssertionError("a case without a poset is never built")


def _combinations(node: Node) -> list[Parameters]:
    with located(line=node.line):
        return combinations(
            (parameter_name(name), [text_of(item, f"a value of {name}") for item in items_of(values)])
            for name, _, values in entries_of(node, "`for`", "{k: 1..5}")
        )


def _texts(node: Node, key: str, what: str) -> tuple[str, ...]:
    if not items_of(node):
        raise InputError(f"`{key}` is empty", "Give it a value, or remove it.")
    return tuple(text_of(item, what) for item in items_of(node))


def _tags(node: Node) -> tuple[str, ...]:
    return tuple(tag.strip() for item in items_of(node) for tag in text_of(item, "a tag").split(","))


def _constraints(node: Node) -> list[Node]:
    for item in items_of(node):
        text = text_of(item, "a constraint")
        if "\n" in text or (not item.unquoted and text.startswith("- ")):
            fix = "Write `where` as a list, with a dash before each."
            raise InputError("several constraints are written as one text", fix, line=item.line)
    return items_of(node)
