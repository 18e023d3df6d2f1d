"""Narrower domains with the same maps."""

from collections import defaultdict
from functools import reduce
from operator import or_

from homcheck.model import bits
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import rising
from homcheck.solvers.lattice.tables import converse


def narrowed(problem: Instance) -> list[int]:
    """The domains without values that a cover or a pair rules out, whatever its other point takes.

    Unless a domain is empty, whatever involves a pinned point then holds for all the values that are left.
    """
    poset, domains = problem.poset, list(problem.domains)
    if problem.unrestricted:
        return domains
    converses = {rows: converse(rows) for rows in {pair.rows for pair in problem.pairs}}
    tables = defaultdict(list)
    for first, second, rows in problem.pairs:
        tables[first].append((second, rows))
        tables[second].append((first, converses[rows]))
    queue = rising(poset)
    queued = set(queue)
    for x in queue:
        queued.remove(x)
        if not (domain := domains[x]):
            break
        if problem.order is None:
            # All bits from the lowest value up, and all from the highest down.
            higher, lower = -(domain & -domain), (1 << domain.bit_length()) - 1
        else:
            higher = reduce(or_, [problem.upward[a] for a in bits(domain)])
            lower = reduce(or_, [problem.downward[a] for a in bits(domain)])
        supports = [(y, higher) for y in poset.upper_covers[x]] + [(y, lower) for y in poset.lower_covers[x]]
        supports += [(y, reduce(or_, [rows[a] for a in bits(domain)])) for y, rows in tables[x]]
        for y, support in supports:
            if domains[y] & ~support:
                domains[y] &= support
                if y not in queued:
                    queued.add(y)
                    queue.append(y)
    return domains
