"""The search of `branching`, compiled. It counts the models on each of a list of sets of variables."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from homcheck.solvers.split.machine import memo as m
from homcheck.solvers.split.machine import words as w
from homcheck.solvers.split.machine.compiling import kernel, prepare, subroutine
from homcheck.solvers.split.machine.memo import Memo, Walker
from homcheck.solvers.split.machine.words import Width, Words
from homcheck.solvers.split.memory import Hold

# A frame is these words, then two masks (the component, and the part of the current branch that is still
# to be counted), then two numbers (the sum of the finished branches, and the product in the current one).
# _PIVOT is the variable that is branched on, and _SECOND is 1 once its first value is done. The first frame
# has no component: its branches are the queries. Each further frame has fewer variables than the one before.
# There are at most 2^(64 * words) models, which takes words + 1 limbs.
_PIVOT, _SECOND, _DEPTH, _HEAD = range(4)
# A variable has three masks: what each of its values decides, and its direct neighbours.
_TRUE, _FALSE, _DIRECT, _MASKS = range(4)

_SECONDS_PER_STEP = 1e-8
_STEPS_PER_COMPONENT = 12


class Graph(NamedTuple):
    masks: Words
    near: Words
    """For each variable, those that one of its values decides."""
    merits: Words
    """For each variable, a factor of its score as a pivot. Without these, the first variable is the pivot."""


class Job(NamedTuple):
    walker: Walker
    queries: Words
    """A row is a set of variables, then a factor for its count. The count's lowest limb replaces that."""


class Search:
    """The tables of one formula, and the memo that all jobs on it share."""

    @staticmethod
    def prepare(variables: int) -> None:
        prepare(_search, (0,) * w.words_for(variables), Graph(*[w.NONE] * 3), *m.examples(), w.NONE)

    def __init__(
        self, implied: list[list[int]], fixes: list[int], hold: Hold, in_order: bool = False
    ) -> None:
        """`fixes` is that of `branching.Closure`. If `in_order`, the first variable is always the pivot."""
        self.size = len(fixes) // 2
        self.words = words = w.words_for(self.size)
        masks: list[int] = []
        for true in range(0, len(fixes), 2):
            direct = 1 << true // 2
            for literal in implied[true] + implied[true + 1]:
                direct |= 1 << (literal >> 1)
            masks += fixes[true], fixes[true + 1], direct
        packed = w.pack(masks, words).reshape(-1, _MASKS, words)
        merits = np.array([direct.bit_count() for direct in masks[_DIRECT::_MASKS] if not in_order], np.int64)
        self.graph = Graph(packed.ravel(), (packed[:, _TRUE] | packed[:, _FALSE]).ravel(), merits)
        self.frame = _HEAD + 2 * words + 2 * (words + 1 + m.SPARE)
        self.team = m.Team(words, words + 1, hold)

    @property
    def seconds(self) -> float:
        return self.team.steps * _SECONDS_PER_STEP * (1 + self.words / 16)

    def queries(self, sets: list[int]) -> Words:
        """Rows for `job` with the factor 1."""
        return w.pack([variables | 1 << 64 * self.words for variables in sets], self.words + 1)

    def job(self, queries: Words, turn: int = 0) -> Job:
        """The sum of the counts times their factors, which must fit words + 1 limbs like the counts."""
        return Job(Walker.new((self.size + 3) * self.frame, turn), queries.ravel())

    def path(self, job: Job) -> list[int]:
        """The sizes of the components on a job's stack."""
        frames = job.walker.stack[: job.walker.registers[m.FRAME] + self.frame].reshape(-1, self.frame)
        masks = frames[1:, _HEAD : _HEAD + self.words].view(np.uint64)
        return list(map(int, np.bitwise_count(masks).sum(axis=1)))

    def advance(self, jobs: list[Job], chore: Callable[[], None] = lambda: None) -> list[int | None]:
        """Take each job a little further, on a thread of its own. Returns the sums that are known.

        The first thread does the `chore` beforehand, while the others are already at work.
        """
        queries = {id(job.walker): job.queries for job in jobs}

        def search(memo: Memo, walker: Walker) -> bool:
            if walker is jobs[0].walker:
                chore()
            return _search((0,) * self.words, self.graph, memo, walker, queries[id(walker)])

        finished = self.team.advance(search, [job.walker for job in jobs])
        total = _HEAD + 2 * self.words
        return [job.walker.number(total) if done else None for job, done in zip(jobs, finished, strict=True)]


@subroutine
def _pivot(masks: Words, merits: Words, stack: Words, at: int, width: Width) -> int:
    """A good pivot decides many variables with either value, and has many direct neighbours."""
    words = len(width)
    component = w.load(stack, at, width)
    best = pivot = 0
    for word in range(words):
        members = w.get(stack, at + word)
        while members:
            variable: int = 64 * word + w.lowest(members)
            if not len(merits):
                return variable
            members &= members - 1
            own = _MASKS * variable * words
            true, false, direct = w.sizes(
                component & w.load(masks, own + _TRUE * words, width),
                component & w.load(masks, own + _FALSE * words, width),
                component & w.load(masks, own + _DIRECT * words, width),
            )
            # Five factors of at most 2^12 + 1 each, for 2,048 variables: the score fits a word.
            score = (2 * true + 1) * (2 * false + 1) * direct * direct * w.get(merits, variable)
            pivot, best = variable if score > best else pivot, max(best, score)
    return pivot


@kernel
def _search(width: Width, graph: Graph, memo: Memo, walker: Walker, queries: Words) -> bool:
    """Run until the sum is in the first frame (True), or until a pause (False)."""
    masks, near, merits = graph
    index, heap, halt = memo
    stack, registers = walker
    words = len(width)
    whole, pending, total = _HEAD, _HEAD + words, _HEAD + 2 * words
    product = total + words + 1 + m.SPARE
    length = product + words + 1 + m.SPARE
    frame, used = w.get(registers, m.FRAME), w.get(registers, m.USED)
    limit = w.get(registers, m.LIMIT) - 2 * words - 2  # up to here the longest entry still fits
    pause = w.get(registers, m.PAUSE)
    steps = entries = largest = 0
    finished = False
    while steps < pause and used <= limit and not w.observe(halt, 0):
        rest = w.load(stack, frame + pending, width)
        if w.empty(rest):  # a branch is finished
            m.add(stack, frame + total, frame + product)
            component = w.load(stack, frame + whole, width)
            if frame == 0:
                query = w.get(registers, m.QUERY)
                if query:  # the last word of the row before
                    w.put(queries, query - 1, w.get(stack, product + 1))
                if query == len(queries):
                    finished = True
                    break
                w.put(registers, m.QUERY, query + words + 1)
                w.store(stack, pending, w.load(queries, query, width))
                w.put(stack, product, 1)
                w.put(stack, product + 1, w.get(queries, query + words))
                continue
            if w.get(stack, frame + _SECOND):  # and with it the component
                found = used + words
                used = m.remember(index, heap, used, component, words, stack, frame + total)
                entries, largest = entries + 1, max(largest, w.size(component))
                frame -= length
            else:
                found = 0
                w.put(stack, frame + _SECOND, 1)
        else:  # take the next component off the branch
            w.prefetch(index, w.scatter(rest) & len(index) - 1)
            component = m.first_component(stack, frame + pending, near, width)
            size = w.size(component)
            w.store(stack, frame + pending, rest ^ component)
            if size < 3:  # one variable has 2 models, and two with a clause have 3
                m.scale(stack, frame + product, size + 1)
                continue
            steps += _STEPS_PER_COMPONENT
            found = m.recall(index, heap, component, width)
            if not found:
                steps += size if len(merits) else _STEPS_PER_COMPONENT
                depth = w.get(stack, frame + _DEPTH) + 1
                frame += length
                w.store(stack, frame + whole, component)
                w.put(stack, frame + _PIVOT, _pivot(masks, merits, stack, frame + whole, width))
                w.put(stack, frame + _SECOND, 0)
                w.put(stack, frame + _DEPTH, depth)
                w.put(stack, frame + total, 0)
        # Either `found` is the place in the heap of a component's count, or the frame starts a branch.
        if found:
            m.multiply(stack, frame + product, heap, found)
        else:  # walkers 0 and 1 take the two values in opposite orders throughout, and others mix the two
            side = w.ones(w.get(registers, m.TURN) & 2 * w.get(stack, frame + _DEPTH) + 1)
            branch = _MASKS * w.get(stack, frame + _PIVOT) + (side + w.get(stack, frame + _SECOND) & 1)
            w.store(stack, frame + pending, component ^ (component & w.load(masks, branch * words, width)))
            w.put(stack, frame + product, 1)
            w.put(stack, frame + product + 1, 1)
    w.publish(halt, 0, 1)
    registers[m.FRAME], registers[m.USED], registers[m.STEPS] = frame, used, steps
    registers[m.ENTRIES], registers[m.LARGEST] = entries, largest
    return finished
