"""The steps of a sweep, for one order of the variables.

The window holds the decided variables that share a clause with an undecided one, each in one bit of a state.
Each clause is tested when its last variable is decided, so any order gives the right count.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from homcheck.solvers.split.thresholds.formula import Formula

Test = tuple[int, bool, int, int]
"""(value, required, care, want): the value needs state & care == want to be `required`."""


class Step(NamedTuple):
    """Give one bit of each state every value that passes the tests.

    A variable takes over the bit of one that leaves the window. In a grid-like poset most states then
    come out of a step as they went in. Other bits that leave are cleared by steps of their own.
    """

    bit: int
    literal: int
    """What the value 1 stands for; -1 if the step only clears the bit."""
    tests: Sequence[Test]


_NEVER_1: Sequence[Test] = ((1, False, 0, 0),)


class Plan(NamedTuple):
    steps: list[Step]
    bits: int

    def windows(self, places: Sequence[int]) -> Iterator[list[int]]:
        """The variables in the window after some steps, given in increasing order."""
        window: dict[int, int] = {}
        for start, stop in zip([0, *places], places, strict=False):
            for bit, literal, _ in self.steps[start:stop]:
                window.pop(bit, None)
                window[bit] = literal
            yield [literal >> 1 for literal in window.values() if literal >= 0]


def planned(formula: Formula, listed: list[int]) -> Plan:
    """The steps that decide each variable where a literal of it is first listed."""
    implied = formula.implied
    turns = [-1] * formula.size
    literals: list[int] = []
    for literal in listed:
        if turns[literal >> 1] < 0:
            turns[literal >> 1] = len(literals)
            literals.append(literal)
    lasts = turns.copy()  # the turn at which a variable is last needed
    for turn, literal in enumerate(literals):
        for other in implied[literal] + implied[literal ^ 1]:
            if turns[other >> 1] < turn:
                lasts[other >> 1] = turn
    closing: dict[int, list[tuple[int, ...]]] = {}  # the nogoods whose last variable has each turn
    for nogood in formula.nogoods:
        turn = max(turns[literal >> 1] for literal in nogood)
        closing.setdefault(turn, []).append(nogood)
        for literal in nogood:
            lasts[literal >> 1] = max(lasts[literal >> 1], turn)

    # A literal of the window holds where its bit in `ones` is set, or its bit in `zeros` is not.
    ones, zeros = [0] * len(implied), [0] * len(implied)
    leaving: dict[int, list[int]] = {}  # the bits that each turn needs for the last time
    steps, unused, bits = [], list[int](), 0
    for turn, literal in enumerate(literals):
        tests: list[Test] = []
        for value, own in (0, literal ^ 1), (1, literal):
            one = zero = 0
            for other in implied[own]:
                one |= ones[other]
                zero |= zeros[other]
            if one & zero or own ^ 1 in implied[own]:  # the value is never possible
                tests.append((value, False, 0, 0))
            elif one | zero:
                tests.append((value, True, one | zero, one))
        for nogood in closing.get(turn, ()):
            one, zero = sum(ones[other] for other in nogood), sum(zeros[other] for other in nogood)
            tests.append((literal in nogood, False, one | zero, one))
        left = leaving.pop(turn, None)
        if left:
            bit = left.pop(0)
        elif unused:
            bit = unused.pop()
        else:
            bit, bits = bits, bits + 1
        steps.append(Step(bit, literal, tests))
        if lasts[literal >> 1] > turn:
            ones[literal] = zeros[literal ^ 1] = 1 << bit
            leaving.setdefault(lasts[literal >> 1], []).append(bit)
        else:  # no later variable asks for it
            left = [*(left or ()), bit]
        if left:
            steps += [Step(bit, -1, _NEVER_1) for bit in left]
            unused += left
    return Plan(steps, bits)
