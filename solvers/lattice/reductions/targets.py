"""Targets that are no chain, where they come down to simpler ones."""

from dataclasses import replace
from functools import reduce
from operator import and_, or_

from homcheck.model import Poset, bits
from homcheck.model.masks import interval, mask_of
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Costly
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import components, dual, from_arcs, ideals, times
from homcheck.solvers.lattice.posets.down_sets import down_sets
from homcheck.solvers.lattice.posets.factors import factorisations


def factors_by_target(problem: Instance) -> list[Instance] | None:
    """Problems with simpler targets whose counts multiply to this one's, if there are such."""
    order = problem.order
    if order is None or problem.pairs or problem.weights or problem.surjective:
        return None
    if problem.unrestricted and len(components(order)) == 1 and (found := factorisations(order)):
        free = Instance.unconstrained
        return [replace(free(problem.poset, factor.size), order=factor) for factor in found[0]]
    return _by_irreducibles(problem, order)


def _by_irreducibles(problem: Instance, order: Poset) -> list[Instance] | None:
    """Birkhoff: a distributive lattice is that of the down-sets of its join-irreducible points R.

    A map xi into it is the map (x, r) -> [r <= xi(x)] from P x dual(R) to C2. A domain must be an interval.
    """
    irreducible = [t for t, lower in enumerate(order.lower_covers) if len(lower) == 1]
    if (
        not 0 < len(irreducible) <= tuning.MOST_IRREDUCIBLE
        or problem.size * len(irreducible) > tuning.MOST_PRODUCT_POINTS
    ):
        return None
    number, wanted = {t: place for place, t in enumerate(irreducible)}, mask_of(irreducible)
    # Each value, as the set of the irreducible ones that are at most it.
    below = [mask_of(number[t] for t in bits(mask & wanted)) for mask in ideals(order)]
    base = from_arcs(len(number), [(r, s) for t, s in number.items() for r in bits(below[t])])
    try:
        masks, maximal = down_sets(base, order.size)
    except Costly:
        return None
    # The proof: a bijection onto the down-sets that sends covers to covers, of which there are as many.
    if (
        sorted(masks) != sorted(below)
        or sum(map(len, maximal)) != len(order.covers)
        or any((below[s] ^ below[t]).bit_count() != 1 for s, t in order.covers)
    ):
        return None
    if base.size == order.size - 1:
        # A chain, whose values need only be numbered in their order.
        renamed = {d: mask_of(below[v - 1].bit_count() + 1 for v in bits(d)) for d in set(problem.domains)}
        return [Instance(problem.poset, order.size, tuple(renamed[d] for d in problem.domains))]
    columns = {}  # for a domain of x, those of the points (x, r)
    for domain in set(problem.domains):
        members = [below[v - 1] for v in bits(domain)]
        least, most = reduce(and_, members), reduce(or_, members)
        between = sum(least & mask == least and mask | most == most for mask in masks)
        if between != len(members):
            return None
        columns[domain] = [interval(1 + (least >> r & 1), 1 + (most >> r & 1)) for r in range(base.size)]
    domains = tuple(columns[domain][r] for r in range(base.size) for domain in problem.domains)
    return [Instance(times(problem.poset, dual(base)), 2, domains)]
