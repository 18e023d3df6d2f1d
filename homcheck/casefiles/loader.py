"""From a case file to its cases."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeVar, cast

from homcheck.adapters.registry import Engine, find_engine
from homcheck.casefiles.case import PLAIN, Case, placed
from homcheck.casefiles.choices import Choices, parse_names, parse_positive, parse_seconds
from homcheck.casefiles.errors import Errors
from homcheck.casefiles.expected import expected_nodes, read_expected
from homcheck.casefiles.fields import entries_of, fields_of, items_of, list_of, text_of
from homcheck.casefiles.nodes import Node, check_leading_dash, parse_yaml
from homcheck.casefiles.posets import read_mapping
from homcheck.files import TextFile
from homcheck.model import InputError, Poset, Problem, limits
from homcheck.model.errors import located, quote
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.posets.expressions import Plan, plan_poset, poset_name
from homcheck.notation.posets.targets import check_target, plan_target
from homcheck.notation.ranges import combinations, parameter_name, spell
from homcheck.notation.spelling import lower_scripts
from homcheck.posetfiles import as_target
from homcheck.questions.posing import Asked, read_ask, read_groups

VERSION = 1
TOP_KEYS = ("cases", "posets", "version")
QUESTION_KEYS = ("ask", "up_to", "by", "upper")
CASE_KEYS = (
    *("name", "poset", "direction", "target", "where", "expect", "for"),
    *QUESTION_KEYS,
    *("source", "tags", "engines", "quorum", "timeout"),
)
_T = TypeVar("_T")
_Instance = tuple[Parameters, Parameters, Plan]  # a case's parameters, what its name shows, and its poset


class _Entry(NamedTuple):
    """An item of `cases`, with each combination of its parameters."""

    number: int
    line: int
    fields: dict[str, Node]
    combinations: Sequence[Parameters]


def load_cases(
    file: TextFile, engines: Iterable[Engine], errors: Errors, blank_expect: bool, notes: dict[str, str]
) -> list[Case]:
    """The cases that can be read, their problems not yet built. What is wrong goes to `errors`."""
    with errors.caught(file.name):
        return _Loader(file.name, tuple(engines), errors, blank_expect, notes).load(parse_yaml(file.text))
    return []


def _build(
    file: str, line: int, plan: Plan, target: int | Poset, where: list[Node], asked: Asked, values: Parameters
) -> Problem:
    with placed(file, line, values):
        builder = ProblemBuilder(plan.poset, target)
    errors = Errors()
    for text, at in [
        *((node.text, node.line) for node in where),
        *((text, line) for text in asked.constraints),
    ]:
        with errors.caught(), placed(file, at, values):
            builder.add(text, values)
    errors.raise_any()
    return builder.problem()


class _Loader:
    def __init__(
        self,
        file: str,
        engines: tuple[Engine, ...],
        errors: Errors,
        blank_expect: bool,
        notes: dict[str, str],
    ) -> None:
        self.file, self.engines, self.errors, self.blank_expect = file, engines, errors, blank_expect
        self.notes = notes
        self.posets: dict[str, Plan] = {}
        self.broken: list[str] = []
        self.plans: dict[object, object] = {}
        self.total = 0

    def load(self, root: Node) -> list[Case]:
        fields = fields_of(root, "the file", TOP_KEYS, self.errors, self.file)
        if (version := fields.get("version")) and text_of(version, "`version`") not in ("1", "1.0"):
            cause = f"the format version is {quote(version.text)}, and this homcheck reads version {VERSION}"
            raise InputError(cause, "Upgrade homcheck, or correct the version.", line=version.line)
        if "cases" not in fields or fields["cases"].blank or not items_of(fields["cases"]):
            if any(error.file == self.file for error in self.errors):
                return []
            raise InputError("the file has no cases", "List them under `cases:`.", line=root.line)
        entries = []
        for number, node in enumerate(list_of(fields["cases"], "`cases`", "items that begin with `- name:`")):
            with self.errors.caught(self.file, node.line):
                entries.append(self._entry(number, node))
            with located(line=node.line):
                limits.CASES.check(self.total)
        if "posets" in fields:
            with self.errors.caught(self.file):
                self._name_posets(fields["posets"])
        cases: dict[str, Case] = {}
        for entry in entries:
            with self.errors.caught(self.file, entry.line):
                for case in self._expand(entry):
                    if (first := cases.setdefault(case.name, case)) is not case:
                        cause = f"the case name {quote(case.name)} is repeated from line {first.line}"
                        raise InputError(cause, "Give each case its own name.")
                    limits.CASES.check(len(cases))
        return list(cases.values())

    def _entry(self, number: int, node: Node) -> _Entry:
        before = len(self.errors)
        fields = fields_of(node, "a case", CASE_KEYS, self.errors, self.file)
        for key in "name", "poset":
            if key not in fields and len(self.errors) == before:
                example = "my-case" if key == "name" else "C3 x C3"
                self.errors.append(
                    InputError(f"the case has no `{key}`", f"Add `{key}: {example}`.", self.file, node.line)
                )
        for head, value in node.pairs():
            # On a line of its own, a dash may be a list's mark that lacks its space.
            apart = value.kind == "text" and value.flow and value.line > head.line
            if apart and head.text.lower() in ("where", "by"):
                with self.errors.caught(self.file, value.line):
                    check_leading_dash(value.text)
        found: Sequence[Parameters] = [{}]
        if sweep := fields.get("for"):
            with located(line=sweep.line):
                found = combinations(
                    (parameter_name(name), [text_of(item, f"a value of {name}") for item in items_of(values)])
                    for name, _, values in entries_of(sweep, "`for`", "{k: 1..5}")
                )
        self.total += len(found)
        return _Entry(number, node.line, fields, found)

    def _name_posets(self, node: Node) -> None:
        for name, key, value in entries_of(node, "`posets`", "`Name: C2 x C3`, a poset a line"):
            with self.errors.caught(self.file, key.line):
                plans = self._plans(value, {})
                if len(plans) > 1:
                    cause = f"the file of {quote(name)} holds {len(plans):,} posets"
                    raise InputError(cause, "Put it under a case's `poset`, to get a case for each.")
                self.posets[poset_name(name)] = plans[0]
                self.plans.clear()  # the new name may hide a built-in one
            if name not in self.posets:
                self.broken.append(name)

    def _plans(self, node: Node, parameters: Parameters, direction: Node | None = None) -> list[Plan]:
        if node.kind == "mapping":
            return [Plan.of(poset) for poset in read_mapping(node, self.file, self.notes, direction)]
        return [self._shared(plan_poset, text_of(node, "the poset"), parameters)]

    def _shared(
        self, read: Callable[[str, Parameters, dict[str, Plan]], _T], text: str, parameters: Parameters
    ) -> _T:
        """Cases that differ only in parameters that a poset does not use share one poset."""
        written = lower_scripts(" ".join([text, *map(str, parameters.values())]))
        key = read, text, tuple(item for item in parameters.items() if item[0] in written)
        if key not in self.plans:
            self.plans[key] = read(text, parameters, self.posets)
        return cast(_T, self.plans[key])

    def _field(self, entry: _Entry, key: str, read: Callable[[Node], _T], default: _T) -> _T:
        if node := entry.fields.get(key):
            with self.errors.caught(self.file, node.line):
                return read(node)
        return default

    def _choices(self, entry: _Entry) -> Choices:
        def engines(node: Node) -> tuple[str, ...]:
            names = parse_names(text_of(item, "an engine") for item in items_of(node))
            return tuple(find_engine(name, self.engines).name for name in names)

        return Choices(
            self._field(entry, "engines", engines, None),
            self._field(entry, "quorum", lambda node: parse_positive(text_of(node, "`quorum`")), None),
            self._field(entry, "timeout", lambda node: parse_seconds(text_of(node, "`timeout`")), None),
        )

    def _instances(self, entry: _Entry) -> list[_Instance]:
        node, direction = entry.fields["poset"], entry.fields.get("direction")
        if direction and node.kind != "mapping":
            fix = "Put it beside `file:` or `relations:`, or turn the poset over with dual(P)."
            raise InputError(
                "`direction` says how pairs are read, and this poset has none", fix, line=direction.line
            )
        fixed = self._plans(node, {}, direction) if node.kind == "mapping" else []
        limits.CASES.check(len(entry.combinations) * len(fixed))
        instances: list[_Instance] = []
        for values in entry.combinations:
            with placed(self.file, node.line, values):
                for number, plan in enumerate(fixed or self._plans(node, values), 1):
                    instances.append(
                        (values, {**values, "poset": number} if len(fixed) > 1 else values, plan)
                    )
        return instances

    def _asked(self, entry: _Entry) -> Asked:
        def texts(key: str, what: str) -> tuple[str, ...]:
            def read(node: Node) -> tuple[str, ...]:
                if not items_of(node):
                    raise InputError(f"`{key}` is empty", "Give it a value, or remove it.")
                found = tuple(text_of(item, what) for item in items_of(node))
                return read_groups(found) if key == "up_to" else found

            return self._field(entry, key, read, ())

        return Asked(
            self._field(entry, "ask", lambda node: read_ask(text_of(node, "`ask`")), "count"),
            texts("up_to", "a group"),
            self._field(entry, "by", lambda node: text_of(node, "`by`"), None),
            texts("upper", "a point"),
        )

    def _targets(self, node: Node, instances: Sequence[Parameters]) -> Sequence[int | Poset | None]:
        if node.kind == "mapping":
            return [as_target(read_mapping(node, self.file, self.notes))] * len(instances)
        targets = []
        for values in instances:
            with placed(self.file, node.line, values):
                target = self._shared(plan_target, text_of(node, "`target`"), values)
                targets.append(check_target(target) if isinstance(target, int) else target)
        return targets

    def _expecting(self, node: Node, cases: list[Case], named: bool = False) -> list[Case]:
        if node.blank:
            if self.blank_expect:
                return cases
            raise InputError(
                "`expect` is empty", "Give the count, or fill it in with `homcheck run --update`."
            )
        expecting = []
        for value, case in zip(expected_nodes(node, cases), cases, strict=True):
            with placed(self.file, value.line, case.parameters):
                expecting.append(replace(case, expect=read_expected(value, case, named)))
        return expecting

    def _expand(self, entry: _Entry) -> list[Case]:
        field = partial(self._field, entry)
        name = field("name", lambda node: text_of(node, "`name`"), f"(line {entry.line})")
        source = field("source", lambda node: text_of(node, "`source`"), "")
        tags: tuple[str, ...] = field("tags", _tags, ())
        where: list[Node] = field("where", _constraints, [])
        choices = self._choices(entry)
        poset = entry.fields.get("poset")
        usable = poset and not any(broken in poset.text for broken in self.broken)
        instances: list[_Instance] = field("poset", lambda _: self._instances(entry), []) if usable else []
        values = [parameters for parameters, _, _ in instances]
        if not instances and poset and poset.kind == "text":
            values = list(entry.combinations)  # so that the other fields are still checked
        before = len(self.errors)
        asked = self._asked(entry)
        unstated: Sequence[int | Poset | None] = [None] * len(values)
        targets = field("target", lambda node: self._targets(node, values), unstated)
        if len(self.errors) > before and asked != PLAIN:
            return []  # what is wrong with the question would only be repeated for its `expect`
        lines = {key: entry.fields[key].line for key in QUESTION_KEYS if key in entry.fields}
        blank = Case(name, _unbuilt, None, choices, self.file, entry.line, source, tags, entry=entry.number)
        blank = replace(blank, where=tuple(node.text for node in where), asked=asked, lines=lines)
        cases = []
        for (parameters, shown, plan), given in zip(instances, targets, strict=False):
            line = entry.fields["poset"].line
            with placed(self.file, entry.fields["target"].line if given is not None else line, parameters):
                target = asked.target(plan.size, given)
            build = partial(_build, self.file, line, plan, target, where, asked, parameters)
            full_name = f"{name}[{spell(shown)}]" if shown else name
            cases.append(replace(blank, name=full_name, build=build, parameters=parameters, size=plan.size))
        named = asked.ask == "coefficients" or any(isinstance(target, Poset) for target in targets)
        # Without a poset, a plain `expect` is still checked, so that all errors are listed at once.
        checked = cases or [replace(blank, parameters=parameters) for parameters in values if asked == PLAIN]
        checked = (
            field("expect", lambda node: self._expecting(node, checked, named), checked) if checked else []
        )
        return checked if cases else []


def _unbuilt() -> Problem:
    raise AssertionError("a case without a poset is never built")


def _tags(node: Node) -> tuple[str, ...]:
    return tuple(tag.strip() for item in items_of(node) for tag in text_of(item, "a tag").split(","))


def _constraints(node: Node) -> list[Node]:
    for item in items_of(node):
        text = text_of(item, "a constraint")
        if "\n" in text or (not item.flow and text.startswith("- ")):
            fix = "Write `where` as a list, with a dash before each."
            raise InputError("several constraints are written as one text", fix, line=item.line)
    return items_of(node)
