"""Narrow the domains of a network until no constraint removes another number.

These functions and those of `tree` run as they stand on lists and Python's integers, and
`kernel` compiles the same text for arrays of 64-bit words. Here a variable's numbers start at 0.

Each rule removes only numbers that no solution has, and fails when all its variables are fixed and break
the constraint. That stays so when one variable stands in several places of a constraint.
"""

from typing import Any, NamedTuple

from homcheck.solvers.split.tables import least as lowest

NO, YES = 0b01, 0b10
"""The domains of a truth that is known."""

# The registers. A queue has two: the one named here is its head, and the next is its tail.
FAILED = 0  # 1 once a domain would have become empty
TRAIL = 1  # the length of the trail
WORK = 2  # the steps so far
DEPTH = 3  # the current frame
STAMP = 4  # a new number for each walk through the constraints
LEAVES = 5  # the branches so far at the depth at which shares are dealt
VARIABLES, CONSTRAINTS = 6, 8  # the two queues
# These outlast a search. All but the first belong to the compiled store.
RING = 10  # the length of a queue's ring
USED, ROOM, FULL = 11, 12, 13  # the words of the memo in use and in all, and 1 once they have run out
BUCKETS = 14  # the length of `heads`, a power of two
LIMBS = 15  # the words of a slot of `numbers`
REGISTERS = 16

# A constraint is named by its place in `Tables.code`. Its words there start with its kind and its length.
LINEAR, OPERATION, ELEMENT = range(3)
LENGTH = 1
TRUTH, LOW, HIGH, TERMS = range(2, 6)  # LINEAR: each of LENGTH terms is a variable and the place of its view
FIRST, SECOND, OUTCOME, TABLE, ROW = range(2, 7)  # OPERATION: LENGTH is 3, and a row of its table has ROW
CHOICE, RESULT, OPTIONS = range(2, 5)  # ELEMENT: it has LENGTH options


class Tables(NamedTuple):
    """A network in flat arrays."""

    arc_starts: Any
    """Where in `arcs` each variable starts, and where the last one ends."""
    arcs: Any
    """For each variable in turn, its pairs: the other variable, and the place of the rows in `rows`."""
    rows: Any
    """For each table and each number, the mask of the numbers that it allows the other variable."""
    watch_starts: Any
    watches: Any
    """For each variable in turn, its constraints, each with the number that chooses it as an option or -1."""
    code: Any
    """The constraints that are no pairs."""
    entries: Any
    """The views, the tables of operations and the weights."""
    weights: Any
    """For each variable, the place of its weights in `entries`."""


class State(NamedTuple):
    """All that a search changes."""

    at: Any
    """The registers."""
    domains: Any
    trail: Any
    """Variables with their earlier domains."""
    queue: Any
    queued: Any
    """A ring of the variables that have changed, and a flag for each."""
    pending: Any
    waits: Any
    """A ring of the constraints to be revised, and a flag for each."""
    frames: Any
    """The stack of `tree`, which also uses all that follows."""
    pool: Any
    """Lists of variables, each after its length and in the order of branching."""
    labels: Any
    """For each open variable of the list that was last divided, its component."""
    cursors: Any
    """For each component of that list, the place in `pool` of its next variable."""
    reached: Any
    """The variables of the component that is being explored."""
    stamps: Any
    """For each constraint, the STAMP of the last walk that met it."""
    residues: Any
    """At a constraint's place, whether it is open. The next word of a linear one sums its fixed terms."""
    key: Any
    """The description of the component that is being looked up."""
    numbers: Any
    """The slots for counts. The store decides their form, and that of the memo and of its index, `heads`."""
    memo: Any
    heads: Any


def fixed(domain: int) -> bool:
    return domain == 1 << lowest(domain)


def enqueue(at: Any, head: int, ring: Any, flags: Any, item: int) -> None:
    """A ring is longer than the number of different items, so its tail never catches up with its head."""
    if not flags[item]:
        tail = at[head + 1]
        flags[item], ring[tail], at[head + 1] = 1, item, tail + 1 if tail + 1 < at[RING] else 0


def dequeue(at: Any, head: int, ring: Any, flags: Any) -> int:
    item: int = ring[at[head]]
    flags[item], at[head] = 0, at[head] + 1 if at[head] + 1 < at[RING] else 0
    return item


def narrow(state: State, variable: int, mask: int) -> None:
    """A domain never becomes empty: the search is marked as failed instead."""
    domain = state.domains[variable]
    if not domain & mask:
        state.at[FAILED] = 1
    elif domain & ~mask:
        top = state.at[TRAIL]
        state.trail[top], state.trail[top + 1] = variable, domain
        state.at[TRAIL] = top + 2
        state.domains[variable] = domain & mask
        enqueue(state.at, VARIABLES, state.queue, state.queued, variable)


def undo(state: State, mark: int) -> None:
    """Restore the domains as they were when the trail had this length."""
    for top in range(state.at[TRAIL] - 2, mark - 2, -2):
        state.domains[state.trail[top]] = state.trail[top + 1]
    state.at[TRAIL] = mark


def extremes(tables: Tables, view: int, domain: int) -> tuple[int, int]:
    """The least and the largest entry of a view on a domain."""
    number = lowest(domain)
    least = most = tables.entries[view + number]
    while domain != 1 << number:
        domain ^= 1 << number
        number = lowest(domain)
        least, most = min(least, tables.entries[view + number]), max(most, tables.entries[view + number])
    return least, most


def bounds(tables: Tables, state: State, linear: int) -> tuple[int, int, int, int]:
    """The least and the largest sum, the sum over the fixed variables, and the widest range of one."""
    code = tables.code
    bottom = top = settled = widest = 0
    for place in range(linear + TERMS, linear + TERMS + 2 * code[linear + LENGTH], 2):
        domain = state.domains[code[place]]
        least, most = extremes(tables, code[place + 1], domain)
        bottom, top, widest = bottom + least, top + most, max(widest, most - least)
        if fixed(domain):
            settled += least
    state.at[WORK] += 2 * code[linear + LENGTH]
    return bottom, top, settled, widest


def revise_linear(tables: Tables, state: State, linear: int) -> None:
    """Decide the truth if the bounds do. If it is known, drop each number whose bounds contradict it."""
    code = tables.code
    truth, low, high = code[linear + TRUTH], code[linear + LOW], code[linear + HIGH]
    bottom, top, _, widest = bounds(tables, state, linear)
    wanted = state.domains[truth]
    if top < low or high < bottom or (low <= bottom and top <= high):
        narrow(state, truth, YES if low <= bottom <= high else NO)
    elif wanted == NO or (wanted == YES and (bottom + widest > high or top - widest < low)):
        # Where a variable stands twice and shrinks in between, `start` and `end` only lie further apart.
        for place in range(linear + TERMS, linear + TERMS + 2 * code[linear + LENGTH], 2):
            variable, view = code[place], code[place + 1]
            left = kept = state.domains[variable]
            least, most = extremes(tables, view, left)
            while left:
                number = lowest(left)
                left ^= 1 << number
                entry = tables.entries[view + number]
                start, end = bottom - least + entry, top - most + entry
                if (end < low or high < start) if wanted == YES else (low <= start and end <= high):
                    kept ^= 1 << number
            narrow(state, variable, kept)


def revise_operation(tables: Tables, state: State, operation: int) -> None:
    """Keep the numbers that take part in some cell of the table."""
    code, domains = tables.code, state.domains
    firsts = seconds = results = 0
    left, wanted = domains[code[operation + FIRST]], domains[code[operation + OUTCOME]]
    while left:
        a = lowest(left)
        left ^= 1 << a
        right, row = domains[code[operation + SECOND]], code[operation + TABLE] + a * code[operation + ROW]
        while right:
            b = lowest(right)
            right ^= 1 << b
            state.at[WORK] += 1
            result = wanted & 1 << tables.entries[row + b]
            if result:
                firsts, seconds, results = firsts | 1 << a, seconds | 1 << b, results | result
    for place in range(3):
        narrow(state, code[operation + FIRST + place], (firsts, seconds, results)[place])


def revise_element(tables: Tables, state: State, element: int) -> None:
    """Keep the options that can equal the result. Only one that is surely chosen is narrowed itself."""
    code, domains = tables.code, state.domains
    choice, result = code[element + CHOICE], code[element + RESULT]
    left, wanted = domains[choice], domains[result]
    choices = results = option = 0
    while left:
        number = lowest(left)
        left ^= 1 << number
        candidate = code[element + OPTIONS + number]
        common = domains[candidate] & wanted
        if common:
            choices, results, option = choices | 1 << number, results | common, candidate
    state.at[WORK] += 4 + code[element + LENGTH] // 2
    narrow(state, choice, choices)
    narrow(state, result, results)
    if choices and fixed(choices):
        narrow(state, option, results)


def spread(tables: Tables, state: State, variable: int) -> None:
    """Pass a variable's domain on through its pairs, and call up its other constraints."""
    arcs, watches, domains, at = tables.arcs, tables.watches, state.domains, state.at
    table, support = -1, 0
    for arc in range(tables.arc_starts[variable], tables.arc_starts[variable + 1], 2):
        if arcs[arc + 1] != table:  # the arcs are sorted by table, and those of one share their support
            table, support, left = arcs[arc + 1], 0, domains[variable]
            while left:
                number = lowest(left)
                left ^= 1 << number
                support |= tables.rows[table + number]
                at[WORK] += 1
        if domains[arcs[arc]] & ~support:
            narrow(state, arcs[arc], support)
    start, stop = tables.watch_starts[variable], tables.watch_starts[variable + 1]
    at[WORK] += 4 + (stop - start) // 8
    for watch in range(start, stop, 2):
        constraint, number = watches[watch], watches[watch + 1]
        if number >= 0:  # an option matters at once only if it is chosen, or has just become impossible
            choices = domains[tables.code[constraint + CHOICE]]
            if not choices >> number & 1:
                continue
            wanted = domains[tables.code[constraint + RESULT]]
            if not wanted & ~domains[variable] or (choices != 1 << number and wanted & domains[variable]):
                continue
        enqueue(at, CONSTRAINTS, state.pending, state.waits, constraint)


def propagate(tables: Tables, state: State) -> bool:
    """Whether every variable keeps a number. Both queues end empty."""
    at = state.at
    while at[VARIABLES] != at[VARIABLES + 1] or at[CONSTRAINTS] != at[CONSTRAINTS + 1]:
        if at[VARIABLES] != at[VARIABLES + 1]:
            variable = dequeue(at, VARIABLES, state.queue, state.queued)
            if not at[FAILED]:
                spread(tables, state, variable)
            continue
        constraint = dequeue(at, CONSTRAINTS, state.pending, state.waits)
        if at[FAILED]:
            continue
        if tables.code[constraint] == ELEMENT:
            revise_element(tables, state, constraint)
        elif tables.code[constraint] == LINEAR:
            revise_linear(tables, state, constraint)
        else:
            revise_operation(tables, state, constraint)
    failed, at[FAILED] = at[FAILED], 0
    return not failed
