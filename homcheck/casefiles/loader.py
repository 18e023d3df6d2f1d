"""From a case file to its cases."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple, TypeVar

from homcheck.adapters.registry import Engine, find_engine
from homcheck.casefiles.case import Case, Choices, parse_names, parse_positive, parse_seconds
from homcheck.casefiles.fields import Errors, entries_of, fields_of, items_of, list_of, text_of
from homcheck.casefiles.nodes import Node, parse_yaml
from homcheck.casefiles.posets import read_mapping
from homcheck.files import TextFile
from homcheck.model import InputError, Problem, limits
from homcheck.model.errors import located, quote
from homcheck.notation.arithmetic import Parameters, calculate
from homcheck.notation.expressions import Plan, plan_poset, poset_name
from homcheck.notation.grounding import ProblemBuilder, check_target
from homcheck.notation.ranges import combinations, parameter_name, spell
from homcheck.notation.spelling import lower_scripts

VERSION = 1
TOP_KEYS = ("cases", "posets", "version")
CASE_KEYS = (
    *("name", "poset", "target", "where", "expect", "for"),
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


@contextmanager
def _at(file: str, line: int, parameters: Parameters) -> Iterator[None]:
    try:
        with located(file, line):
            yield
    except InputError as error:
        error.cause += f" (for {spell(parameters)})" if parameters else ""
        raise


def _build(file: str, line: int, plan: Plan, target: int, where: list[Node], values: Parameters) -> Problem:
    with _at(file, line, values):
        builder = ProblemBuilder(plan.poset, target)
    errors = Errors()
    for constraint in where:
        with errors.caught(), _at(file, constraint.line, values):
            builder.add(constraint.text, values)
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
        self.plans: dict[object, Plan] = {}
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

    def _plans(self, node: Node, parameters: Parameters) -> list[Plan]:
        if node.kind == "mapping":
            return [Plan.of(poset) for poset in read_mapping(node, self.file, self.notes)]
        text = text_of(node, "the poset")
        # Cases that differ only in parameters that the poset does not use share one poset.
        written = lower_scripts(" ".join([text, *map(str, parameters.values())]))
        key = text, tuple(item for item in parameters.items() if item[0] in written)
        if key not in self.plans:
            self.plans[key] = plan_poset(text, parameters, self.posets)
        return [self.plans[key]]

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
        node = entry.fields["poset"]
        fixed = self._plans(node, {}) if node.kind == "mapping" else []
        limits.CASES.check(len(entry.combinations) * len(fixed))
        instances: list[_Instance] = []
        for values in entry.combinations:
            with _at(self.file, node.line, values):
                for number, plan in enumerate(fixed or self._plans(node, values), 1):
                    instances.append(
                        (values, {**values, "poset": number} if len(fixed) > 1 else values, plan)
                    )
        return instances

    def _numbers(self, key: str, nodes: list[Node], instances: Sequence[Parameters]) -> list[int]:
        """The value of `target` or `expect` in each case, from one formula for all or one for each."""
        numbers = []
        for node, values in zip(nodes * (len(instances) // len(nodes)), instances, strict=True):
            with _at(self.file, node.line, values):
                number = calculate(text_of(node, f"`{key}`"), values)
                if number < 0 and key == "expect":
                    raise InputError("`expect` is negative", "A count is 0 or more.")
                numbers.append(check_target(number) if key == "target" else number)
        return numbers

    def _expected(self, node: Node, instances: Sequence[Parameters]) -> Sequence[int | None]:
        if node.blank:
            if self.blank_expect:
                return [None] * len(instances)
            raise InputError(
                "`expect` is empty", "Give the count, or fill it in with `homcheck run --update`."
            )
        nodes = [value for row in items_of(node) for value in items_of(row)]
        if node.kind == "list" and len(nodes) != len(instances):
            raise InputError(
                f"`expect` lists {len(nodes)} values for {len(instances)} cases",
                "Give one for each; inside [ ], write numbers without commas.",
            )
        return self._numbers("expect", nodes, instances)

    def _expand(self, entry: _Entry) -> Iterator[Case]:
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
        if not values:
            return
        targets = field("target", lambda node: self._numbers("target", [node], values), [3] * len(values))
        unknown: Sequence[int | None] = [None] * len(values)
        counts = field("expect", lambda node: self._expected(node, values), unknown)
        texts = tuple(node.text for node in where)
        for (parameters, shown, plan), target, count in zip(instances, targets, counts, strict=False):
            yield Case(
                f"{name}[{spell(shown)}]" if shown else name,
                partial(_build, self.file, entry.fields["poset"].line, plan, target, where, parameters),
                expect=count,
                choices=choices,
                file=self.file,
                line=entry.line,
                source=source,
                tags=tags,
                where=texts,
                parameters=parameters,
                size=plan.size,
                entry=entry.number,
            )


def _tags(node: Node) -> tuple[str, ...]:
    return tuple(tag.strip() for item in items_of(node) for tag in text_of(item, "a tag").split(","))


def _constraints(node: Node) -> list[Node]:
    for item in items_of(node):
        text = text_of(item, "a constraint")
        if "\n" in text or (not item.flow and text.startswith("- ")):
            fix = "Write `where` as a list, with a dash before each."
            raise InputError("several constraints are written as one text", fix, line=item.line)
    return items_of(node)
