"""Count the solutions of a network: give a variable each of its numbers in turn, and propagate.

With a memo, the open variables then fall into components, whose counts multiply. A component's key holds
its domains and all that the fixed variables still mean to its constraints, such as a partial sum.
Without a memo the solutions are visited one by one, and the tree can be dealt out in shares.
"""

from typing import NamedTuple

from homcheck.solvers.split.search.propagation import (
    CHOICE,
    DEPTH,
    ELEMENT,
    FIRST,
    FULL,
    HIGH,
    LEAVES,
    LENGTH,
    LINEAR,
    LOW,
    OPERATION,
    STAMP,
    TERMS,
    TRAIL,
    TRUTH,
    WORK,
    State,
    Tables,
    bounds,
    fixed,
    narrow,
    propagate,
    undo,
)
from homcheck.solvers.split.search.store import add, add_power, clear, is_zero, keep, multiply, recall
from homcheck.solvers.split.tables import least as lowest

# The words of a frame, and their number. A frame counts the list of variables at LIST in the pool. Its
# VARIABLE has yet to take the numbers in UNTRIED, and each branch is undone back to MARK on the trail.
# The lists from CHILD to STOP are the components that remain of its present branch. Its count will go to
# ENTRY in the memo. The root has the depth 1, and frame 0 only says where the root's list stops.
LIST, VARIABLE, UNTRIED, MARK, CHILD, STOP, ENTRY, FRAME = range(8)
# Slot 2 * depth has the sum of a frame's finished branches, and the next slot the product of the finished
# components of its present branch.
ROOT_SUM, ROOT_PRODUCT = 2, 3
_UNSEEN, _ALONE = -1, -2  # labels: not explored yet, and free of all constraints


class Plan(NamedTuple):
    remembers: bool
    """Whether there is a memo."""
    share: int = 0
    """Which of the shares to count."""
    shares: int = 1
    cut: int = 0
    """The branches at this depth are dealt to the shares in turn. Share 0 has the solutions above it."""


def binds(tables: Tables, state: State, variable: int, arc: int) -> bool:
    """Whether a pair still forbids anything."""
    left, other = state.domains[variable], state.domains[tables.arcs[arc]]
    while left:
        number = lowest(left)
        left ^= 1 << number
        if other & ~tables.rows[tables.arcs[arc + 1] + number]:
            return True
    return False


def matters(tables: Tables, state: State, watch: int) -> bool:
    """False for an option that can no longer be chosen."""
    number = tables.watches[watch + 1]
    return bool(number < 0 or state.domains[tables.code[tables.watches[watch] + CHOICE]] >> number & 1)


def is_open(tables: Tables, state: State, constraint: int) -> bool:
    """False only if a constraint, which has been propagated, holds whatever the open variables do."""
    code, domains = tables.code, state.domains
    if code[constraint] == LINEAR:
        bottom, top, state.residues[constraint + 1], _ = bounds(tables, state, constraint)
        low, high = code[constraint + LOW], code[constraint + HIGH]
        return not (top < low or high < bottom or (low <= bottom and top <= high))
    # An operation is settled by two fixed variables of its three, and an element by its choice and result.
    start, count = (FIRST, 3) if code[constraint] == OPERATION else (CHOICE, 2)
    settled = 0
    for place in range(constraint + start, constraint + start + count):
        settled += fixed(domains[code[place]])
    return settled < 2


def member(tables: Tables, state: State, constraint: int, place: int) -> int:
    """The variable at a place of a constraint, or -1. There are at most its length and 2 places."""
    code = tables.code
    variable = -1
    if code[constraint] == LINEAR:  # the truth, and then the terms
        if place <= code[constraint + LENGTH]:
            variable = code[constraint + TERMS + 2 * (place - 1) if place else constraint + TRUTH]
    elif code[constraint] == ELEMENT:  # the choice, the result, and then the options that may be chosen
        if place < 2 or state.domains[code[constraint + CHOICE]] >> place - 2 & 1:
            variable = code[constraint + CHOICE + place]
    elif place < 3:
        variable = code[constraint + FIRST + place]
    return variable


def explore(tables: Tables, state: State, root: int, label: int) -> int:
    """Label the component of a variable. Return its size, or 0 if nothing constrains the variable."""
    labels, reached, stamp = state.labels, state.reached, state.at[STAMP]
    labels[root], reached[0] = label, root
    done, found, constrained = 0, 1, False
    while done < found:
        variable = reached[done]
        done += 1
        for arc in range(tables.arc_starts[variable], tables.arc_starts[variable + 1], 2):
            state.at[WORK] += 1
            other = tables.arcs[arc]
            if labels[other] == _UNSEEN and binds(tables, state, variable, arc):
                labels[other], reached[found] = label, other
                found += 1
        for watch in range(tables.watch_starts[variable], tables.watch_starts[variable + 1], 2):
            constraint = tables.watches[watch]
            state.at[WORK] += 1
            if state.stamps[constraint] != stamp and matters(tables, state, watch):
                state.stamps[constraint] = stamp
                state.residues[constraint] = is_open(tables, state, constraint)
                if state.residues[constraint]:
                    constrained = True
                    for place in range(tables.code[constraint + LENGTH] + 2):
                        other = member(tables, state, constraint, place)
                        if other >= 0 and labels[other] == _UNSEEN:
                            labels[other], reached[found] = label, other
                            found += 1
    return found if found > 1 or constrained else 0


def divide(tables: Tables, state: State, depth: int, remembers: bool) -> None:
    """List the open variables of a frame, by component if there is a memo, and count the rest."""
    pool, labels, domains, cursors = state.pool, state.labels, state.domains, state.cursors
    frame, product = FRAME * depth, 2 * depth + 1
    first = state.frames[frame + LIST] + 1
    last, start = first + pool[first - 1], state.frames[frame - FRAME + STOP]
    weight, stop = 0, start + 1
    for place in range(first, last):
        variable = pool[place]
        if fixed(domains[variable]):
            weight += tables.entries[tables.weights[variable] + lowest(domains[variable])]
        elif remembers:
            labels[variable] = _UNSEEN
        else:
            pool[stop] = variable
            stop += 1
    state.at[WORK] += 8 + last - first
    add_power(state, product, weight)
    if stop > start + 1:  # without a memo, all open variables are one list
        pool[start] = stop - start - 1
    else:
        stop = start
    if remembers:
        state.at[STAMP] += 1
        for place in range(first, last):
            variable = pool[place]
            if labels[variable] == _UNSEEN:
                # A component is labelled by the place of its first variable, and gets room for its list.
                found = explore(tables, state, variable, place - first)
                if found:
                    pool[stop], cursors[place - first] = found, stop + 1
                    stop += found + 1
                else:  # multiply by the sum over its numbers
                    labels[variable], left = _ALONE, domains[variable]
                    clear(state, product + 1)
                    while left:
                        number = lowest(left)
                        left ^= 1 << number
                        add_power(state, product + 1, tables.entries[tables.weights[variable] + number])
                    multiply(state, product, product + 1)
            label = labels[variable]
            if label >= 0 and not fixed(domains[variable]):
                pool[cursors[label]] = variable
                cursors[label] += 1
    state.frames[frame + CHILD], state.frames[frame + STOP] = start, stop


def describe_constraint(tables: Tables, state: State, constraint: int, length: int) -> int:
    """Lengthen the key. An odd word names a constraint, and says with what follows it where that ends."""
    key, code = state.key, tables.code
    key[length] = 2 * constraint + 1
    if code[constraint] == LINEAR:
        key[length + 1] = state.residues[constraint + 1]
        key[length + 2] = state.domains[code[constraint + TRUTH]]
        return length + 3
    for place in range(code[constraint + LENGTH] + 2):
        variable = member(tables, state, constraint, place)
        if variable >= 0:
            length += 1
            key[length] = state.domains[variable]
    return length + 1


def describe(tables: Tables, state: State, component: int) -> int:
    """Write the key of a component that `divide` has listed, and return its length.

    The searches of its siblings have not touched the residues of its open constraints.
    """
    key, domains = state.key, state.domains
    state.at[STAMP] += 1
    length = 0
    for place in range(component + 1, component + 1 + state.pool[component]):
        variable = state.pool[place]
        key[length], key[length + 1] = 2 * variable, domains[variable]
        length += 2
        for watch in range(tables.watch_starts[variable], tables.watch_starts[variable + 1], 2):
            constraint = tables.watches[watch]
            if state.stamps[constraint] != state.at[STAMP] and matters(tables, state, watch):
                state.stamps[constraint] = state.at[STAMP]
                if state.residues[constraint]:
                    length = describe_constraint(tables, state, constraint, length)
    state.at[WORK] += length
    return length


def advance(tables: Tables, state: State, plan: Plan, work: int) -> bool:
    """Search until the work register passes `work`, and say whether the count stands in the slot ROOT_SUM."""
    frames, pool, at = state.frames, state.pool, state.at
    while at[WORK] < work and not at[FULL]:
        depth = at[DEPTH]
        frame, total = FRAME * depth, 2 * depth
        if frames[frame + CHILD] < frames[frame + STOP] and not is_zero(state, total + 1):
            # The next component of the branch is either remembered, or gets a frame.
            child = frames[frame + CHILD]
            frames[frame + CHILD] += pool[child] + 1
            entry = recall(state, describe(tables, state, child), total + 2) if plan.remembers else 0
            if entry < 0:
                multiply(state, total + 1, total + 2)
                continue
            variable = pool[child + 1]
            at[DEPTH] += 1
            frame += FRAME
            frames[frame + LIST], frames[frame + ENTRY], frames[frame + MARK] = child, entry, at[TRAIL]
            frames[frame + VARIABLE], frames[frame + UNTRIED] = variable, state.domains[variable]
            clear(state, total + 2)
            clear(state, total + 3)
            continue
        # The branch is finished. Start the next one, or else hand the sum to the frame before.
        add(state, total, total + 1)
        clear(state, total + 1)
        undo(state, frames[frame + MARK])
        if frames[frame + UNTRIED]:
            chosen = 1 << lowest(frames[frame + UNTRIED])
            frames[frame + UNTRIED] ^= chosen
            if depth == plan.cut:
                at[LEAVES] += 1
                if at[LEAVES] % plan.shares != plan.share:
                    continue
            narrow(state, frames[frame + VARIABLE], chosen)
            if propagate(tables, state):
                divide(tables, state, depth, plan.remembers)
                if depth < plan.cut and plan.share and frames[frame + CHILD] == frames[frame + STOP]:
                    clear(state, total + 1)
        elif depth == 1:
            return True
        else:
            if plan.remembers:
                keep(state, frames[frame + ENTRY], total)
            multiply(state, total - 1, total)
            at[DEPTH] -= 1
    return False
