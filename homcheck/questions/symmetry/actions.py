"""How the groups under `up_to` act on the maps: settled once, checked, and said back in a sentence."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from homcheck.model import InputError, Problem
from homcheck.model.errors import quote, warn
from homcheck.model.labels import coordinates
from homcheck.model.question import Symmetry
from homcheck.model.terms import Term
from homcheck.questions.group_words import ON_BOTH, ON_POINTS, OPEN_ACTION
from homcheck.questions.symmetry.conjugacy import Group
from homcheck.questions.symmetry.groups import NamedGroup, is_self_map, named_group, on_both_sides, spelled
from homcheck.questions.symmetry.invariance import Invariance
from homcheck.questions.symmetry.orbits import as_permutations

_MOST_IN_FULL = 10**15  # a larger order is rounded in the sentence
_MOST_STABILISED = 40  # points, on which any group's chain of stabilisers is built within a second


@dataclass(frozen=True)
class Action:
    """The group that the named groups generate. Each of their words states its action."""

    groups: tuple[NamedGroup, ...]
    problem: Problem

    @property
    def generators(self) -> tuple[Symmetry, ...]:
        return tuple(dict.fromkeys(symmetry for group in self.groups for symmetry in group.generators))

    @property
    def words(self) -> tuple[str, ...]:
        """Words for `up_to` that give the same generators, and no warning."""
        kept = (g for g in self.groups if g.generators or g.word.startswith("automorphisms"))
        return tuple(dict.fromkeys(group.word for group in kept))

    @property
    def is_all_automorphisms(self) -> bool:
        """Any other group that leaves the values alone is a part of that one."""
        named = f"automorphisms{ON_POINTS}" in self.words
        return named and not any(symmetry.mirrors or symmetry.renames for symmetry in self.generators)

    @cached_property
    def sentence(self) -> str:
        """The group's order, and what it moves."""
        moves = {group.word: _moves(group) for group in self.groups if group.order > 1}
        if not moves:
            return "up to a group of order 1, which moves nothing"
        return f"up to a group of order {self._order_text()}: {'; '.join(moves.values())}"

    def _order_text(self) -> str:
        # The groups that leave the values alone lie inside one another, and so do the others. The largest
        # two share only the identity, so their orders multiply if the second normalises the first.
        plain = [group.order for group in self.groups if group.word.endswith(ON_POINTS)]
        others = [group.order for group in self.groups if not group.word.endswith(ON_POINTS)]
        order = max(plain, default=1) * max(others, default=1)
        if not self._may_mix_coordinates():
            return _rounded(order)
        if self.problem.size > _MOST_STABILISED:
            return f"at least {_rounded(order)}"
        members = as_permutations(self.generators, self.problem)
        return _rounded(Group(len(members[0]), members).order)

    def _may_mix_coordinates(self) -> bool:
        """Renaming values that have several coordinates need not normalise the permutations of those."""
        words = {group.word for group in self.groups if group.generators}
        return (
            f"coordinates{ON_POINTS}" in words
            and f"automorphisms{ON_POINTS}" not in words
            and not words.isdisjoint(["conjugation", f"automorphisms{ON_BOTH}"])
            and len(coordinates(self.problem.value_labels[0])) > 1
        )


def _rounded(order: int) -> str:
    if order <= _MOST_IN_FULL:
        return f"{order:,}"
    exponent = int(math.log10(order))
    return f"about {order / 10**exponent:.1f} * 10^{exponent}"


def _moves(group: NamedGroup) -> str:
    if group.word == "duality":
        return "`duality` turns the poset over and reverses the values"
    values = "and not the values" if group.word.endswith(ON_POINTS) else "and the values together"
    return f"`{group.name}` moves the points {values}"


def settle(words: Sequence[str], problem: Problem, statistic: Term | None, by: str | None) -> Action:
    """The action that the words name, shown to preserve the constraints and the statistic `by`.

    A word that leaves its action open moves only the points. It moves the values too if the target is the
    poset itself and the constraints need that, as x <= xi(x) does. If either would do, it gets a warning.
    """
    checker = _Checker(problem, statistic, by)
    groups = {word: named_group(word, problem) for word in words}
    open_words = [word for word in words if word in OPEN_ACTION and groups[word].generators]
    if open_words and is_self_map(problem):
        other = {word: on_both_sides(groups[word], problem) for word in open_words}
        if any(checker.keeps_maps(s) is False for word in open_words for s in groups[word].generators):
            groups |= other
        elif checker.may_keep(list(other.values())):
            _offer_both_readings(open_words[0], checker.objection(list(groups.values())))
    if error := checker.objection(list(groups.values())):
        raise error
    return Action(tuple(groups.values()), problem)


def _offer_both_readings(word: str, objection: InputError | None) -> None:
    both = f"`{word}{ON_BOTH}`"
    if objection:
        raise InputError(objection.cause, f"Write {both} to move the values too.")
    warn(
        f"`{word}` moves only the points here, but the target is the poset itself, so it could move the "
        "values too",
        f"Write `{word}{ON_POINTS}` to keep this count, or {both} to count the maps up to isomorphism.",
    )


class _Checker:
    """Whether groups preserve the constraints and the statistic. Each generator is examined once."""

    def __init__(self, problem: Problem, statistic: Term | None, by: str | None) -> None:
        invariance, self._problem = Invariance(problem), problem
        self.keeps_maps = cache(invariance.keeps_maps)
        fix = "State each constraint together with its images, or count without this group."
        self._demands = [(self.keeps_maps, "the constraints", fix)]
        if statistic is not None:
            keeps_statistic = cache(lambda symmetry: invariance.keeps_statistic(symmetry, statistic))
            fix = "Use one that is the same on a whole orbit."
            self._demands.append((keeps_statistic, f"the statistic {quote(by or '')}", fix))

    def may_keep(self, groups: Sequence[NamedGroup]) -> bool:
        """False if a generator is shown to break something. The search ends at the first undecided one."""
        answers = (keeps(s) for keeps, _, _ in self._demands for group in groups for s in group.generators)
        return next((holds for holds in answers if not holds), True) is not False

    def objection(self, groups: Sequence[NamedGroup]) -> InputError | None:
        """The error for the first generator that is not shown to preserve something."""
        for keeps, what, fix in self._demands:
            for group, symmetry in ((g, s) for g in groups for s in g.generators):
                if not (holds := keeps(symmetry)):
                    verb = "does not preserve" if holds is False else "cannot be shown to preserve"
                    under = spelled(symmetry, self._problem)
                    return InputError(f"the group `{group.name}` {verb} {what} under {under}", fix)
        return None
