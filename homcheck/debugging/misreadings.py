"""Cases drawn as text. What is made of the text is compared with what it plainly means."""

from collections.abc import Sequence
from dataclasses import replace

from homcheck.casefiles.writing.cases import Statement
from homcheck.casefiles.writing.tables import one_of
from homcheck.casefiles.writing.terms import value_at
from homcheck.debugging.random_text.drafts import Draft
from homcheck.debugging.random_text.poset_expressions import Misbuilt
from homcheck.debugging.replay import StatedCase, stated
from homcheck.debugging.witnesses import answers
from homcheck.debugging.witnesses.answers import Map, NotInvariant
from homcheck.debugging.witnesses.definitions import Definition, TooLarge, text_of
from homcheck.model import InputError
from homcheck.model.question import Answer
from homcheck.notation.plain.evaluator import Evaluator
from homcheck.notation.plain.order import Undefined, name_of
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
        source, target = draft.sides()
        if answers.order_preserving(source, target, draft.asked.ask == "linear-extensions") is None:
            return None
        if (case := _read(draft, statement)) is None:
            return None
        return replace(case, expect=_answer(draft, case, source, target))
    except TooLarge:
        return None
    except Misbuilt as error:
        raise Misreading(str(error), statement) from None
    except Undefined as error:
        raise Misreading(f"the case is accepted, and has no meaning: {error}", statement) from None
    except NotInvariant:
        raise Misreading(
            "the group is accepted, and breaks the constraints or the statistic", statement
        ) from None


def _read(draft: Draft, statement: Statement) -> StatedCase | None:
    try:
        try:
            return stated("fuzz", statement)
        except InputError as error:
            refusal = error
        if (plain := draft.statement("plain")) == statement:
            return None
        stated("fuzz", plain)
    except InputError:
        return None
    except Exception as error:
        raise Misreading(f"reading the case raises {type(error).__name__}: {error}", statement) from None
    usual = "; ".join([*plain.where, *filter(None, [plain.asked.by])])
    raise Misreading(f"the case is refused ({refusal}), and is accepted when spelt `{usual}`", statement)


def _answer(draft: Draft, case: StatedCase, source: Definition, target: Definition) -> Answer:
    plain, problem, asked = draft.statement("plain"), case.problem, draft.asked
    names = [name_of(label) for label in problem.value_labels]
    if sorted(names, key=repr) != sorted(target.names, key=repr):
        raise Misreading(f"the target's values are {', '.join(map(text_of, names))}", case.statement)
    target = target if tuple(names) == target.names else target.listed_as(names)
    poset, where = answers.as_poset(source), [*plain.where, *asked.constraints]
    try:
        evaluator = Evaluator(poset, answers.as_poset(target), where, plain.parameters)
        statistic = evaluator.statistic(plain.asked.by) if plain.asked.by else None
    except InputError as error:
        raise Misreading(
            f"the case is accepted, and is refused in its usual spelling: {error}", case.statement
        ) from None
    candidates = answers.order_preserving(source, target, asked.ask == "linear-extensions") or []
    maps = list(filter(evaluator.accepts, candidates))
    if (grounded := list(filter(problem.accepts, candidates))) != maps:
        raise _difference(case, evaluator, maps, grounded)
    if asked.ask == "polynomial":
        lengths = range(1, poset.size + 2)
        return answers.polynomial(
            [len([*Evaluator(poset, m, where, plain.parameters).maps()]) for m in lengths]
        )
    if asked.ask == "coefficients":
        return answers.coefficients(
            maps, source, [x for x in source.places if text_of(source.names[x]) in asked.upper]
        )
    if not asked.up_to and not statistic:
        return len(maps)
    return answers.counted(maps, source, target, asked.up_to, statistic)


def _difference(
    case: StatedCase, evaluator: Evaluator, maps: Sequence[Map], grounded: Sequence[Map]
) -> Misreading:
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
    return Misreading(sentence, replace(statement, where=statement.where + pins), int(xi in maps))
