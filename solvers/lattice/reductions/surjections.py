"""Surjections, by inclusion and exclusion over the sets of values that a map omits."""

from dataclasses import replace

from homcheck.model import Pair
from homcheck.solvers.lattice.instance import Instance


def omissions(problem: Instance, most: int) -> dict[Instance, int] | None:
    """Problems with factors whose counts add up to the surjections, or None if there are over `most`.

    The target is a chain, and there are no weights. Equal terms are merged. The values go from the highest
    down, so that those still to come keep their numbers.
    """
    terms = {replace(problem, surjective=False): 1}
    for value in range(problem.target, 0, -1):
        for term, weight in list(terms.items()):
            smaller = _without_value(term, value)
            if all(smaller.domains):
                terms[smaller] = terms.get(smaller, 0) - weight
        if len(terms) > most:
            return None
    return {term: weight for term, weight in terms.items() if weight}


def _without_value(problem: Instance, value: int) -> Instance:
    """The maps that omit a value, with the higher ones moved down by 1."""

    def closed_up(mask: int) -> int:
        return mask & (1 << value) - 1 | mask >> value + 1 << value

    tables = {pair.rows for pair in problem.pairs}
    smaller = {rows: tuple(map(closed_up, rows[:value] + rows[value + 1 :])) for rows in tables}
    pairs = tuple(Pair(first, second, smaller[rows]) for first, second, rows in problem.pairs)
    return Instance(problem.poset, problem.target - 1, tuple(map(closed_up, problem.domains)), pairs)
