"""Compiled searches on several cores: different orders side by side with a memo, and shares without one."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import count

import numpy as np

from homcheck.model import Budget
from homcheck.model.declines import TooSlow
from homcheck.solvers.split.machine.compiling import prepare
from homcheck.solvers.split.machine.threads import together
from homcheck.solvers.split.machine.words import Words, pack, unpack
from homcheck.solvers.split.search.kernel import advance
from homcheck.solvers.split.search.layout import Layout, begin
from homcheck.solvers.split.search.propagation import (
    BUCKETS,
    FULL,
    LEAVES,
    LIMBS,
    ROOM,
    USED,
    WORK,
    State,
    Tables,
)
from homcheck.solvers.split.search.tree import ROOT_SUM, Plan

SLICE = 20_000_000  # steps between two looks at the cores and the memory
_SECONDS_PER_STEP = 5e-9
SHARES, LEAST_BRANCHES = 32, 2048  # a search without a memo deals at least so many branches to its shares
_SIDE_ORDER = 5  # an order that is not the first gets this part of the first one's steps, on one core


def _zeros(length: int) -> Words:
    """A page becomes resident only when it is written."""
    return np.zeros(length, np.int64)


class Runs:
    def __init__(self, layout: Layout, tables: Tables, words: int, spare: int) -> None:
        """No count has more than `words` words, and `spare` bytes may be used."""
        self.layout = layout
        self.limbs = words + 3  # of a slot: its length, the count, and two limbs more
        self.spare = spare // 8  # in words
        self.domains = pack(layout.domains, 1)
        # A row may be wider than the domains that are left.
        rows = pack([row & (1 << 64) - 1 for row in tables.rows], 1)
        self.tables = Tables(*(np.array(part, np.int64) for part in tables._replace(rows=rows)))
        prepare(advance, self.tables, State(*[_zeros(0)] * len(State._fields)), Plan(False), 0)

    def _state(self, order: Sequence[int], room: int = 0) -> State:
        """A state at the root, with `room` words for a memo."""
        # Each frame fixes one more point, since the points determine the helpers and come before them.
        frames, numbers = self.layout.points + 3, sum(map(int.bit_count, self.layout.domains))
        buckets = 1 << max(min(room.bit_length() - 6, 23), 0)
        lengths = {"trail": 2 * numbers, "pool": 2 * frames * (len(order) + 1)}
        lengths |= {"numbers": 2 * frames * self.limbs, "heads": buckets}
        self.spare -= sum(lengths.values()) + 5 * len(self.layout.code)
        if self.spare < 0:
            raise MemoryError("too many points for a search in the memory allowed")
        state = self.layout.state(_zeros, memo=_zeros(room), **{k: _zeros(n) for k, n in lengths.items()})
        state.at[[USED, ROOM, BUCKETS, LIMBS]] = 1, room, buckets, self.limbs
        begin(state, self.domains, order)
        return state

    def _count(self, state: State) -> int:
        row = ROOT_SUM * self.limbs
        return unpack(state.numbers[row + 1 : row + 1 + state.numbers[row]])

    def remembering(self, orders: list[list[int]], budget: Budget, seconds: float) -> int:
        """The count of the order that finishes first. When memory runs out, the last order gives way."""
        # A memo takes under a word for each step, so it never needs more room than this.
        room = int(min(self.spare, 2 * budget.seconds / _SECONDS_PER_STEP + SLICE))
        states, plan = [self._state(orders[0], room)], Plan(True)

        def run(turns: Sequence[tuple[State, int]]) -> int | None:
            for state, steps in turns:
                if advance(self.tables, state, plan, int(state.at[WORK]) + steps):
                    return self._count(state)
            return None

        for rounds in count():
            if rounds == 1:  # the other orders join in once the first has had a slice alone
                with suppress(MemoryError):
                    for order in orders[1:]:
                        states.append(self._state(order, room))
            free = self.spare - sum(int(state.at[USED]) for state in states)
            steps = max(min(SLICE, free // 4), SLICE // 64)
            first, *others = states
            if others and budget.cores() > 1:
                threads = [[(first, steps)], [(state, steps // len(others)) for state in others]]
            else:
                threads = [[(first, steps), *((state, steps // _SIDE_ORDER) for state in others)]]
            for total in together(run, threads):
                if total is not None:
                    return total
            del first, others, threads  # so that a state that is dropped frees its memo
            states = [state for state in states if not state.at[FULL]]
            if sum(int(state.at[USED]) for state in states) > self.spare:
                states.pop()
            if not states:
                raise MemoryError("too many different components for the memory allowed")
            if states[0].at[WORK] * _SECONDS_PER_STEP > seconds:
                break
        raise TooSlow

    def enumerating(self, order: list[int], budget: Budget, seconds: float) -> int:
        """The sum of the shares. Each is a sample of the whole tree, so a few of them foretell the time."""
        states = [self._state(order)]
        if advance(self.tables, states[0], Plan(False), SLICE):
            return self._count(states[0])
        limit = min(seconds, budget.seconds) * budget.cores()

        def run(state: State, plan: Plan, seconds: float) -> tuple[int | None, float]:
            """A share's count, unless it takes longer, and its seconds."""
            begin(state, self.domains, order)
            done = advance(self.tables, state, plan, int(min(seconds / _SECONDS_PER_STEP, 1 << 62)))
            return self._count(state) if done else None, _SECONDS_PER_STEP * int(state.at[WORK])

        for cut in range(2, len(order) + 3):  # a depth with enough branches, unless it is dear to reach
            # No branch belongs to the share -1, so this run only counts the branches.
            reached, top = run(states[0], Plan(False, -1, 1, cut), 2 * limit)
            if reached is None:
                raise TooSlow
            if states[0].at[LEAVES] >= LEAST_BRANCHES or top > limit / 256:
                break
        # Single branches are a first sample. Each is cut off, so that no rare large one decides alone.
        leaves, sampled = max(int(states[0].at[LEAVES]), 1), 0.0
        for share in range(0, leaves, leaves // SHARES + 1):
            _, took = run(states[0], Plan(False, share, leaves, cut), top + SHARES * limit / leaves)
            sampled += (took - top) * leaves / SHARES
            if sampled > 4 * limit:
                raise TooSlow
        budget.forecast(sampled)
        total, spent, done = 0, 0.0, 0
        while done < SHARES:
            cores = min(budget.cores(), SHARES - done)
            states += [self._state(order) for _ in range(cores - len(states))]
            jobs = [(states[k], Plan(False, done + k, SHARES, cut)) for k in range(cores)]
            for maps, took in together(lambda job: run(*job, 2 * limit), jobs):
                if maps is None:
                    raise TooSlow
                total, spent, done = total + maps, spent + took, done + 1
            budget.forecast(remaining := spent / done * (SHARES - done))
            if remaining > (2 + 4 / done) * limit:
                raise TooSlow(spent + remaining)
        return total
