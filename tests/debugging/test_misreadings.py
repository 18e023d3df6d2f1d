"""The fuzzer of text, as a test of the shared code, and tested by faults planted in that code."""

import itertools
import random
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest

from homcheck.casefiles.suite import load_suite
from homcheck.casefiles.writing.cases import case_text, file_text, statement_of
from homcheck.debugging.misreadings import examined
from homcheck.debugging.random_text import meanings
from homcheck.debugging.random_text.cases import random_drafts
from homcheck.debugging.random_text.poset_expressions import random_expression
from homcheck.debugging.witnesses.definitions import TooLarge
from homcheck.model import Poset
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.explicit.sides import Side
from homcheck.questions import group_words, posing
from homcheck.questions.answering import answer
from homcheck.questions.bound_engine import BoundEngine

pytestmark = pytest.mark.filterwarnings("ignore::homcheck.InputWarning")


def cases(seeds, question):
    drafts = (draft for seed in seeds for draft in random_drafts(random.Random(seed), 6, False, question))
    return [case for case in map(examined, drafts) if case]


def count(problem):
    maps = [()]
    for x, allowed in enumerate(problem.allowed):
        covers = [(a, b) for a, b in problem.covers if max(a, b) == x]
        longer = ((*xi, value) for xi, value in itertools.product(maps, allowed))
        maps = [xi for xi in longer if all(problem.at_most(xi[a], xi[b]) for a, b in covers)]
    return sum(map(problem.accepts, maps))


def test_expressions_are_built_as_they_are_defined():
    sizes = []
    for seed in range(400):
        expression = random_expression(random.Random(seed), depth=int(seed % 4 == 0), large=True)
        with suppress(TooLarge):
            sizes.append(len(meanings.defined(expression).names))  # which raises where the builder differs
    assert len(sizes) > 350
    assert max(sizes) > 40


def test_constraints_mean_what_the_plain_evaluator_says():
    found = cases(range(60), question=False)
    assert len(found) > 200
    assert [case.expect for case in found] == [count(case.problem) for case in found]


def test_questions_have_the_plain_answers_and_read_back(write):
    found = [case for case in cases(range(100), question=True) if case.size <= 4]
    assert {case.asked.ask for case in found} == set(posing.ASKS)
    assert {group for case in found for group in case.asked.up_to} == set(group_words.GROUPS)
    texts = [case_text(f"t{n}", case.statement, "as drawn") for n, case in enumerate(found)]
    for n, case in enumerate(found):
        texts.append(
            case_text(f"g{n}", statement_of(case.problem, case.question, case.asked.up_to), "ground")
        )
    read = load_suite([write("c.yaml", file_text(texts))], lambda _: ()).cases
    answers = [answer(BoundEngine(count), case.problem.anonymous(), case.question) for case in read]
    assert answers == [case.expect for case in found] * 2


def fuzzed(homcheck, kind):
    ran = homcheck("fuzz", "--draw", kind, "--engines", "cp", "--cases", "2000", "--out", "found")
    (path,) = Path("found").iterdir()
    assert ran.code == 1
    return ran.out, path


@pytest.mark.parametrize(("right", "wrong"), [(" or ", " and "), ("join(", "meet(")])
def test_a_fault_in_grounding_is_found_and_replays(right, wrong, homcheck, monkeypatch):
    add = ProblemBuilder.add
    monkeypatch.setattr(
        ProblemBuilder, "add", lambda self, text, *rest: add(self, text.replace(right, wrong), *rest)
    )
    out, path = fuzzed(homcheck, "text")
    (constraint, *_), *_ = (case.where for case in load_suite([str(path)], lambda _: ()).cases)
    assert ("MISMATCH homcheck misreads a case" in out, right in constraint) == (True, True)
    assert len(constraint) < 70
    assert homcheck("run", path, "--engines", "cp").code == 1


def test_a_fault_that_depends_on_the_labels_is_found(homcheck, monkeypatch):
    """Both grounding and the plain evaluator get it from the explicit form."""
    find = Side.find

    def first_for_odd_words(side, label):
        return 1 if isinstance(label, str) and label.endswith("'") else find(side, label)

    monkeypatch.setattr(Side, "find", first_for_odd_words)
    out, path = fuzzed(homcheck, "text")
    assert "when it is typed as relations" in out
    assert homcheck("run", path, "--engines", "cp").code == 1


def test_a_fault_in_a_builder_is_found(homcheck, monkeypatch):
    plan = meanings.plan_poset

    def turned(text, *rest):
        poset = plan(text, *rest).poset
        covers = tuple(pair[::-1] for pair in poset.covers) if "Fence" in text else poset.covers
        return SimpleNamespace(poset=Poset(poset.labels, covers))

    monkeypatch.setattr(meanings, "plan_poset", turned)
    monkeypatch.setattr(meanings, "_defined_if_small", meanings._defined_if_small.__wrapped__)
    out, path = fuzzed(homcheck, "text")
    assert "`Fence(2)` lacks the cover 1 < 2" in out
    assert "poset: Fence(2)\n" in path.read_text()


def test_a_fault_in_a_group_is_found_although_the_engines_agree(homcheck, monkeypatch):
    count = posing.Count
    monkeypatch.setattr(posing, "Count", lambda *parts: replace(count(*parts), up_to=()))
    out, path = fuzzed(homcheck, "questions")
    assert ("differs from `expect`" in out, "up_to" in path.read_text()) == (True, True)
    assert homcheck("run", path, "--engines", "cp").code == 1
