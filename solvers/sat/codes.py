"""The values of a target that is no chain, as words of bits.

There is a bit "xi(x) >= q" for each value q that is not the join of the values below it. Every value is the
join of such values, so a <= b exactly if each bit of a is set in b, and a cover is one implication for each
bit. Clauses exclude the words that are no value; a product of targets needs none across its factors.
"""

from graphlib import TopologicalSorter
from itertools import accumulate
from operator import and_

from homcheck.model import Budget, Poset, Unsupported, bits
from homcheck.model.masks import interval, mask_of

Pattern = tuple[int, ...]
"""Conditions on a word: k says that bit k - 1 is set, and -k that it is clear."""

_SECONDS_PER_STEP = 5e-8


class Code:
    def __init__(self, order: Poset) -> None:
        self.everything = interval(1, order.size)
        lowers: dict[int, list[int]] = {value: [] for value in range(1, order.size + 1)}
        for lower, upper in order.covers:
            lowers[upper + 1].append(lower + 1)
        rising = list(TopologicalSorter(lowers).static_order())
        above = {value: 1 << value for value in rising}
        for value in reversed(rising):
            for lower in lowers[value]:
                above[lower] |= above[value]
        self.holders: list[int] = []
        """For each bit, the mask of the values in whose word it is set."""
        self.words = [0] * (order.size + 1)
        """For each value, its word. Entry 0 is unused."""
        for value in rising:
            bounds = self.everything
            for lower in lowers[value]:
                bounds &= above[lower]
                self.words[value] |= self.words[lower]
            if bounds != above[value]:
                self.words[value] |= 1 << len(self.holders)
                self.holders.append(above[value])
        self.width = len(self.holders)
        self._patterns: dict[int, Pattern] = {}

    def pattern(self, value: int) -> Pattern:
        """Conditions that this value's word meets, and no other value's."""
        if value not in self._patterns:
            self._patterns[value] = self._shortened(self.words[value], self.width, ~(1 << value))
        return self._patterns[value]

    def forbidden(self, budget: Budget) -> list[Pattern]:
        """Patterns that no value's word meets, and of which every other word meets one.

        Such a word has a shortest beginning that no value's word has, so those beginnings are excluded.
        """
        if len(self.words) * self.width**2 * _SECONDS_PER_STEP > budget.seconds:
            raise Unsupported("the target has too many values that are no joins")
        patterns = []
        beginnings = {0}
        for bit in range(self.width):
            longer = {word & (2 << bit) - 1 for word in self.words[1:]}
            known: list[tuple[int, int]] = []  # the patterns that end here: their bits, and those set
            for word in sorted((beginnings | {word | 1 << bit for word in beginnings}) - longer):
                if not any(word & looked_at == ones for looked_at, ones in known):
                    patterns.append(pattern := self._shortened(word, bit + 1, self.everything))
                    looked_at = mask_of(abs(condition) - 1 for condition in pattern)
                    known.append((looked_at, word & looked_at))
            beginnings = longer
        return patterns

    def covering(self, values: int) -> list[Pattern]:
        """Patterns of which one is met exactly by the values in a mask."""
        patterns, left = [], values
        while left:
            patterns.append(pattern := self._shortened(self.words[next(bits(left))], self.width, ~values))
            met = self.everything
            for condition in pattern:
                met &= self._meeting(condition)
            left &= ~met
        return patterns

    def _meeting(self, condition: int) -> int:
        """The mask of the values whose words meet a condition."""
        return self.holders[condition - 1] if condition > 0 else ~self.holders[-condition - 1]

    def _shortened(self, word: int, length: int, others: int) -> Pattern:
        """A few of the first bits of a word, enough to tell it from the values in the mask `others`."""
        conditions = [bit + 1 if word >> bit & 1 else -bit - 1 for bit in range(length)]
        masks = list(map(self._meeting, conditions))
        from_here_on = [*accumulate(reversed(masks), and_, initial=-1)][::-1]
        kept, others = [], others & self.everything
        for place, condition in enumerate(conditions):
            if others & from_here_on[place + 1]:  # the later conditions would not rule them all out
                kept.append(condition)
                others &= masks[place]
        return tuple(kept)
