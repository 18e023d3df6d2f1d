"""What a campaign draws, in which order: a seed gives the same trials."""

import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from homcheck.casefiles.case import Case
from homcheck.casefiles.writing.cases import statement_of
from homcheck.debugging.laws import Law, random_law
from homcheck.debugging.random_problems import posets, problems
from homcheck.debugging.random_text.drafts import Draft, random_drafts
from homcheck.debugging.replay import stated
from homcheck.model import Problem

Reach = Literal["basic", "written", "model"]
"""The problems that version 1 can state, those that case files give, or all that the model holds."""
KINDS = ("problems", "questions", "text", "hard")
# One round. Most are small plain problems, which find the faults of most counters soonest.
_ROUND = [
    *["small"] * 4,
    *["full", "small", "small", "structured", "small", "question", "full", "small", "text"],
    *["small", "small", "structured", "full", "small", "question", "large"],
    *["small", "full", "small", "small", "asking", "hard"],
]
_KIND = {"question": "questions", "asking": "questions", "text": "text", "hard": "hard"}
_HARD_EVERY = 25  # rounds


class Trial(NamedTuple):
    cases: list[Case]
    law: Law | None = None
    """It relates the counts of the cases."""
    draft: Draft | None = None
    """The text that the one case was made of."""


def _lawful(problem: Problem, rng: random.Random) -> Trial:
    law = random_law(problem, rng)
    return Trial([Case.of("fuzz", problem) for problem in law.problems], law)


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
        if self.exhaustive:
            yield from self._every_poset()
            return
        steps = [step for step in _ROUND if _KIND.get(step, "problems") in self.kinds]
        for number, step in enumerate(itertools.cycle(steps), 1):
            rng = random.Random(f"{self.seed} {number}")
            if step in ("text", "asking"):
                yield from random_drafts(rng, self.most_points, reach == "basic", question=step == "asking")
            elif (
                step == "hard" and len(steps) > 1 and (reach != "model" or number // len(steps) % _HARD_EVERY)
            ):
                continue  # they are dear, and are made for the methods of our own engines
            elif step == "question" or (step == "hard" and rng.random() < 0.15):
                on = rng.choice(["small", "structured", "full"]) if step == "question" else step
                problem, question = problems.random_question(rng, self._problem(on, rng, reach))
                yield Trial([Case.of("fuzz", problem, question=question)])
            else:
                yield _lawful(self._problem(step, rng, reach), rng)

    def _problem(self, step: str, rng: random.Random, reach: Reach) -> Problem:
        generate = {
            "small": problems.random_problem,
            "large": problems.large_problem,
            "hard": problems.hard_problem,
            "structured": problems.structured_problem,
            "full": problems.random_problem if reach == "basic" else problems.full_problem,
        }
        problem = generate[step](rng, self.most_points)
        return (
            stated("fuzz", statement_of(problem)).problem
            if reach == "written" and problem.formulas
            else problem
        )

    def _every_poset(self) -> Iterator[Trial]:
        for poset in posets.all_posets(self.most_points):
            self.posets += 1
            rng = random.Random(f"{self.seed} {self.posets}")
            yield _lawful(Problem.unconstrained(poset), rng)
            yield _lawful(
                problems.constrained(Problem.unconstrained(poset, rng.choice([2, 3, 3, 4])), rng), rng
            )
