"""Direct sums, whose parts are counted apart."""

from collections import Counter, defaultdict
from dataclasses import replace

from homcheck.model import Pair, Poset
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import reached, restriction


def summands(problem: Instance) -> Counter[Instance]:
    """The connected parts, each with how often it occurs. The maps of a direct sum are free tuples."""
    poset = problem.poset
    linked = Poset(range(poset.size), tuple(pair.points for pair in problem.pairs))
    graphs = (poset, linked) if problem.pairs else (poset,)
    arcs = [neighbours for graph in graphs for neighbours in (graph.upper_covers, graph.lower_covers)]
    pairs_at = defaultdict(list)
    for pair in problem.pairs:
        pairs_at[pair.first].append(pair)
    parts: Counter[Instance] = Counter()
    for members in reached(range(poset.size), *arcs):
        if len(members) == poset.size:
            return Counter([problem])
        number = {x: place for place, x in enumerate(members)}
        domains = tuple(problem.domains[x] for x in members)
        pairs = tuple(Pair(number[x], number[y], rows) for x in members for _, y, rows in pairs_at[x])
        weights = tuple(problem.weights[x] for x in members if problem.weights)
        part = restriction(poset, members)
        parts[replace(problem, poset=part, domains=domains, pairs=pairs, weights=weights)] += 1
    return parts
