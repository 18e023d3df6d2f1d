"""Cases drawn as text. What is made of the text is compared with what it plainly means."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from homcheck.casefiles.writing.cases import Statement
from homcheck.casefiles.writing.tables import one_of
from homcheck.casefiles.writing.terms import value_at
from homcheck.debugging.random_text.drafts import Draft
from homcheck.debugging.random_text.meanings import Misbuilt
from homcheck.debugging.relabelling import retyped
from homcheck.debugging.replay import StatedCase, stated
from homcheck.debugging.witnesses import answers
from homcheck.debugging.witnesses.answers import Map, NotInvariant
from homcheck.debugging.witnesses.definitions import Definition, TooLarge, text_of
from homcheck.model import InputError
from homcheck.model.errors import collecting
from homcheck.model.question import Answer
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.plain.evaluator import Evaluator
from homcheck.notation.plain.order import Undefined, name_of
from homcheck.notation.reading import plain_evaluator
from homcheck.questions.posing import Asked


class Misreading(Exception):
    """The shared code and its plain witness differ. No engine can show that."""

    def __init__(self, sentence: str, statement: Statement, expect: int | None = None) -> None:
        super().__init__(sentence)
        self.statement, self.expect = statement, expect


def examined(draft: Draft) -> StatedCase | None:
    """The case, with the answer by brute force as its `expect`. None if it is refused or too large."""
    statement = draft.statement()
    try:
        if answers.order_preserving(*draft.sides(), draft.asks_extensions) is None:
            return None
        if (case := _read(statement, draft.plain_statement())) is None:
            return None
        return replace(case, expect=_plain_answer(draft, case))
    except TooLarge:
        return None
    except Misbuilt as error:
        sentence = str(error)
    except Undefined as error:
        sentence = f"the case is accepted, and has no meaning: {error}"
    except NotInvariant:
        sentence = "the group is accepted, and breaks the constraints or the statistic"
    raise Misreading(sentence, statement)


def _read(statement: Statement, plain: Statement) -> StatedCase | None:
    """None if it is refused in the usual spelling too."""

    def case_or_refusal(words: Statement) -> StatedCase | InputError:
        try:
            return stated("fuzz", words)
        except InputError as refusal:
            return refusal
        except Exception as error:
            raise Misreading(f"reading the case raises {type(error).__name__}: {error}", statement) from None

    if isinstance(found := case_or_refusal(statement), StatedCase):
        return found
    if plain == statement or isinstance(case_or_refusal(plain), InputError):
        return None
    usual = "; ".join([*plain.where, *filter(None, [plain.asked.by])])
    raise Misreading(f"the case is refused ({found}), and is accepted when spelt `{usual}`", statement)


def _plain_answer(draft: Draft, case: StatedCase) -> Answer:
    """The answer of the witnesses, once the case is seen to have the same values and maps as they have."""
    plain, asked = draft.plain_statement(), draft.asked
    source, target = draft.sides()
    target = _in_the_order_of(case, target)
    poset, values, where = case.problem.poset, case.problem.target_poset, [*plain.where, *asked.constraints]
    try:
        evaluator, by = plain_evaluator(poset, values, where, plain.parameters), plain.asked.by
        with collecting():
            read = ProblemBuilder(poset, values).statistic(by, plain.parameters) if by else None
        statistic = read and partial(evaluator.statistic, read.elaborated.constraints[0].body)
    except InputError as error:
        sentence = f"the case is accepted, and is refused in its usual spelling: {error}"
        raise Misreading(sentence, case.statement) from None
    candidates = answers.order_preserving(source, target, draft.asks_extensions) or []
    maps = list(filter(evaluator.accepts, candidates))
    if (grounded := list(filter(case.problem.accepts, candidates))) != maps:
        raise _difference(case, evaluator, maps, grounded)
    if not draft.asks_extensions:  # whose maps are few among very many
        _check_under_other_labels(case, maps)
    if asked.ask == "polynomial":
        into_chains = (plain_evaluator(poset, m, where, plain.parameters) for m in range(1, poset.size + 2))
        return answers.polynomial([len(list(each.maps())) for each in into_chains])
    if asked.ask == "coefficients":
        generators = [x for x in source.places if text_of(source.names[x]) in asked.upper]
        return answers.coefficients(maps, source, generators)
    return answers.counted(maps, source, target, asked.up_to, statistic)


def _check_under_other_labels(case: StatedCase, maps: Sequence[Map]) -> None:
    """The case must have the same maps when its posets are typed as relations."""
    if not (case.problem.size and (again := retyped(case, random.Random(repr(case.statement))))):
        return
    statement, labels = again
    try:
        other = stated("fuzz", statement).problem
    except InputError as error:
        raise Misreading(f"the case is refused when it is typed as relations: {error}", statement) from None
    places = [[labels[x] for x in case.problem.poset.labels].index(label) for label in other.poset.labels]
    values = [other.value_labels.index(labels[label]) + 1 for label in case.problem.value_labels]
    found = [*plain_evaluator(other.poset, other.target_poset).maps()]
    if set(filter(other.accepts, found)) != {tuple(values[xi[x] - 1] for x in places) for xi in maps}:
        sentence = f"the case has other maps when it is typed as relations than on `{case.statement.poset}`"
        raise Misreading(sentence, statement, len(maps))


def _in_the_order_of(case: StatedCase, target: Definition) -> Definition:
    """The values of a chain are numbered from the bottom up, however its points were listed."""
    names = [name_of(label) for label in case.problem.value_labels]
    if Counter(names) != Counter(target.names):
        raise Misreading(f"the target's values are {', '.join(map(text_of, names))}", case.statement)
    return target.listed_as(names)


def _difference(
    case: StatedCase, evaluator: Evaluator, maps: Sequence[Map], grounded: Sequence[Map]
) -> Misreading:
    """It names one map that only one side has, and its case fails when it is run."""
    xi, problem = min(set(maps) ^ set(grounded)), case.problem
    points = (value_at(text_of(name_of(label))) for label in problem.poset.labels)
    pins = tuple(one_of(problem, point, [value]) for point, value in zip(points, xi, strict=True))
    shown, objection = ", ".join(pins) or "of the empty poset", evaluator.objection(xi)
    sentence = f"grounding {'allows' if objection else 'rules out'} the map {shown}"
    sentence += f", although {objection or 'it meets every constraint'}"
    ask = case.asked.ask if case.asked.ask == "linear-extensions" else "count"
    statement = replace(case.statement, asked=Asked(ask))
    if len(maps) != len(grounded):
        return Misreading(sentence, statement, len(maps))
    # The two counts are equal by chance, and differ once the map is pinned.
    return Misreading(sentence, replace(statement, where=statement.where + pins), int(xi in maps))
