"""A network in the flat arrays of the search, with one variable for each class of equal ones."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate, chain
from typing import Any

from homcheck.model import Pair
from homcheck.model.masks import mask_of
from homcheck.solvers.split.search.network import Element, Network
from homcheck.solvers.split.search.propagation import (
    DEPTH,
    ELEMENT,
    LIMBS,
    LINEAR,
    OPERATION,
    REGISTERS,
    RING,
    VARIABLES,
    State,
    Tables,
    enqueue,
)
from homcheck.solvers.split.search.tree import FRAME, LIST, ROOT_PRODUCT, ROOT_SUM, STOP, UNTRIED, VARIABLE
from homcheck.solvers.split.tables import distinct_tables, is_equality, transposed
from homcheck.solvers.split.weights import Weights


class Layout:
    """Variables are numbered from 0 here, and so are their numbers. The last variable is a constant."""

    def __init__(self, network: Network, pairs: list[Pair]) -> None:
        """`pairs` are all of them, with the covers."""
        self.names = names = _classes(network, pairs)
        """The variable here of each variable of the network."""
        self.points = len(set(names[: network.problem.size]))
        """The variables of the points come first."""
        self.domains = domains = [-1] * (max(names, default=-1) + 1) + [1]
        for name, domain in zip(names, network.domains, strict=True):
            domains[name] &= domain >> 1
        self.rows: list[int] = []
        self.entries = [0] * max(map(int.bit_length, domains))  # they serve as weights of 0
        self.code: list[int] = []
        self.arcs: list[set[tuple[int, int]]] = [set() for _ in domains]
        self.watches: list[set[tuple[int, int]]] = [set() for _ in domains]
        self.scopes: list[list[int]] = []
        """The variables of each constraint in `code`."""
        self.elements = 0
        """How many of those constraints are elements."""
        self.numbers = len(self.entries)
        """A bound on the numbers that a domain has or a constraint names."""
        self._add_pairs(pairs)
        place = cache(lambda view: _appended(self.entries, view))
        for parts, low, high, truth in dict.fromkeys(network.linears):
            terms = [(names[variable], place(view[1:])) for variable, view in parts]
            scope = [names[truth], *(variable for variable, _ in terms)]
            self._add([LINEAR, len(parts), names[truth], low, high, *chain(*terms)], scope)
        for *variables, table in network.operations:
            scope = [names[variable] for variable in variables]
            cells = place(tuple(number - 1 for row in table[1:] for number in row[1:]))
            self.numbers = max(self.numbers, *map(max, table))
            self._add([OPERATION, 3, *scope, cells, len(table[0]) - 1], scope)
        elements = dict.fromkeys(_renamed(element, names.__getitem__) for element in network.elements)
        for choice, result, options in elements:
            self.elements, self.numbers = self.elements + 1, max(self.numbers, len(options))
            self._add([ELEMENT, len(options), choice, result, *options], [choice, result], options)

    def _add(self, words: list[int], scope: list[int], options: Sequence[int] = ()) -> None:
        constraint = _appended(self.code, words)
        self.scopes.append([*scope, *options])
        for variable in scope:
            self.watches[variable].add((constraint, -1))
        for number, option in enumerate(options):
            self.watches[option].add((constraint, number))

    def _add_pairs(self, pairs: list[Pair]) -> None:
        places: dict[int, tuple[int, int, int]] = {}
        for first, second, rows in pairs:
            if id(rows) not in places:
                both = (_appended(self.rows, [row >> 1 for row in t[1:]]) for t in (rows, transposed(rows)))
                diagonal = mask_of(a - 1 for a, row in enumerate(rows) if row >> a & 1)
                places[id(rows)] = next(both), next(both), diagonal
            forward, backward, diagonal = places[id(rows)]
            if (first := self.names[first]) == (second := self.names[second]):
                self.domains[first] &= diagonal
            else:
                self.arcs[first].add((forward, second))
                self.arcs[second].add((backward, first))

    def tables(self, weights: Weights = (), digit: int = 1) -> Tables:
        """A unit of weight stands for `digit` words of 64 bits."""
        entries, places = list(self.entries), [0] * len(self.domains)
        for name, row in zip(self.names, weights, strict=False):  # equal points add up their weights
            earlier = entries[places[name] : places[name] + len(row) - 1] if places[name] else [0] * len(row)
            places[name] = _appended(entries, [a + digit * b for a, b in zip(earlier, row[1:], strict=False)])
        arcs = [[word for table, other in sorted(own) for word in (other, table)] for own in self.arcs]
        watches = [list(chain(*sorted(own))) for own in self.watches]
        return Tables(
            [0, *accumulate(map(len, arcs))],
            list(chain(*arcs)),
            self.rows,
            [0, *accumulate(map(len, watches))],
            list(chain(*watches)),
            self.code,
            entries,
            places,
        )

    def state(self, zeros: Callable[[int], Any] = lambda length: [0] * length, **large: Any) -> State:
        """A state in lists, unless `zeros` makes arrays and `large` has those whose size the caller sets."""
        variables, code = len(self.domains), len(self.code)
        lengths = dict.fromkeys(["domains", "queued", "labels", "cursors", "reached"], variables)
        lengths |= dict.fromkeys(["waits", "stamps", "residues"], code)
        lengths |= {"at": REGISTERS, "key": 2 * variables + code}
        lengths |= dict.fromkeys(["queue", "pending"], max(variables, len(self.scopes)) + 1)
        lengths |= {"frames": FRAME * (variables + 2)}
        large = large or {name: defaultdict(int) for name in ("trail", "pool", "numbers", "memo", "heads")}
        return State(**{name: zeros(length) for name, length in lengths.items()}, **large)


def begin(state: State, domains: Any, order: Sequence[int]) -> None:
    """Set a state at the root, whose one branch sets the constant. The memo is left as it is."""
    state.domains[:] = domains
    state.at[:RING] = [0] * RING
    state.at[DEPTH], state.at[RING] = 1, len(state.queue)
    state.stamps[:] = [0] * len(state.stamps)
    state.frames[: 2 * FRAME] = [0] * (2 * FRAME)
    state.frames[STOP], state.frames[FRAME + LIST] = len(order) + 1, 0
    state.frames[FRAME + VARIABLE], state.frames[FRAME + UNTRIED] = len(domains) - 1, 1
    for slot in ROOT_SUM, ROOT_PRODUCT:
        state.numbers[slot * max(state.at[LIMBS], 1)] = 0
    for place, variable in enumerate([len(order), *order]):
        state.pool[place] = variable
    state.queued[:] = [0] * len(domains)
    for variable in range(len(domains)):
        enqueue(state.at, VARIABLES, state.queue, state.queued, variable)


def _appended(words: list[int], more: Sequence[int]) -> int:
    """Append some words, and return where they start."""
    words += more
    return len(words) - len(more)


def _renamed(element: Element, name: Callable[[int], int]) -> Element:
    return Element(name(element.choice), name(element.result), tuple(map(name, element.options)))


def _classes(network: Network, pairs: list[Pair]) -> list[int]:
    """Variables that a pair makes equal, and the results of elements that are then the same."""
    parents = list(range(len(network.domains)))

    def root(variable: int) -> int:
        while parents[variable] != variable:
            parents[variable] = variable = parents[parents[variable]]
        return variable

    def join(first: int, second: int) -> None:
        low, high = sorted((root(first), root(second)))
        parents[high] = low

    equalities = {key for key, rows in distinct_tables(pairs).items() if is_equality(rows)}
    for first, second, rows in pairs:
        if id(rows) in equalities:
            join(first, second)
    results: dict[object, int] = {}
    for element in network.elements:
        choice, result, options = _renamed(element, root)
        join(result, results.setdefault((choice, options), result))
    names: dict[int, int] = {}
    return [names.setdefault(root(variable), len(names)) for variable in range(len(parents))]
