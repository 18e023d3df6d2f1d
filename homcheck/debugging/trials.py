"""What a campaign draws, in which order: a seed gives the same trials."""

import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from homcheck.casefiles.case import Case
from homcheck.casefiles.writing.cases import statement_of
from homcheck.debugging.all_posets import all_posets
from homcheck.debugging.laws import Law, random_law
from homcheck.debugging.random_problems import problems
from homcheck.debugging.random_text.cases import random_drafts
from homcheck.debugging.random_text.drafts import Draft
from homcheck.debugging.replay import stated
from homcheck.model import InputError, Problem

Reach = Literal["basic", "written", "model"]
"""The problems that version 1 can state, those that case files give, or all that the model holds."""
KINDS = ("problems", "questions", "text", "hard")
# The steps of one round. Most are small plain problems, which find the faults of most counters soonest.
_ROUND = [
    *["small"] * 4,
    *["full", "small", "small", "structured", "small", "question", "full", "small", "text"],
    *["small", "small", "structured", "full", "small", "question", "large"],
    *["small", "full", "small", "small", "question as text", "hard"],
]
_KIND_OF_STEP = {"question": "questions", "question as text": "questions", "text": "text", "hard": "hard"}
_HARD_EVERY = 25  # rounds


class Trial(NamedTuple):
    cases: list[Case]
    law: Law | None = None
    """It relates the counts of the cases."""
    draft: Draft | None = None
    """The text that the one case was made of."""
    stands_for_poset: bool = False
    """An exhaustive campaign has checked a poset only if it has checked this trial."""


def _lawful(problem: Problem, rng: random.Random) -> Trial:
    law = random_law(problem, rng)
    return Trial([Case.of("fuzz", problem) for problem in law.problems], law)


def _as_read_back(problem: Problem) -> Problem:
    """With the formulas that its text gives, or without any if the language cannot state them."""
    try:
        return stated("fuzz", statement_of(problem)).problem
    except InputError:
        return replace(problem, formulas=())


@dataclass
class Plan:
    seed: int
    most_points: int
    kinds: Sequence[str] = KINDS
    exhaustive: bool = False
    """Every poset of up to `most_points` points, in place of random ones."""
    posets: int = 0
    """How many of those have been drawn."""

    def trials(self, reach: Reach) -> Iterator[Trial | Draft]:
        return self._every_poset() if self.exhaustive else self._random_trials(reach)

    def _random_trials(self, reach: Reach) -> Iterator[Trial | Draft]:
        steps = [step for step in _ROUND if _KIND_OF_STEP.get(step, "problems") in self.kinds]
        for number, step in enumerate(itertools.cycle(steps), 1):
            # Hard problems are dear, and are made for the methods of our own engines.
            hard_is_due = len(steps) == 1 or (reach == "model" and number // len(steps) % _HARD_EVERY == 0)
            if step != "hard" or hard_is_due:
                yield from self._drawn(step, random.Random(f"{self.seed} {number}"), reach)

    def _drawn(self, step: str, rng: random.Random, reach: Reach) -> Iterator[Trial | Draft]:
        if step in ("text", "question as text"):
            yield from random_drafts(rng, self.most_points, reach == "basic", question=step != "text")
        elif step == "question" or (step == "hard" and rng.random() < 0.15):
            about = rng.choice(["small", "structured", "full"]) if step == "question" else step
            problem, question = problems.random_question(rng, self._problem(about, rng, reach))
            yield Trial([Case.of("fuzz", problem, question=question)])
        else:
            yield _lawful(self._problem(step, rng, reach), rng)

    def _problem(self, step: str, rng: random.Random, reach: Reach) -> Problem:
        generate = problems.GENERATORS["small" if step == "full" and reach == "basic" else step]
        problem = generate(rng, self.most_points)
        return _as_read_back(problem) if reach == "written" and problem.formulas else problem

    def _every_poset(self) -> Iterator[Trial]:
        for poset in all_posets(self.most_points):
            self.posets += 1
            rng = random.Random(f"{self.seed} {self.posets}")
            yield _lawful(Problem.unconstrained(poset), rng)._replace(stands_for_poset=True)
            free = Problem.unconstrained(poset, rng.choice([2, 3, 3, 4]))
            yield _lawful(problems.constrained(free, rng), rng)
