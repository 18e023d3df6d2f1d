"""The `recursion` engine: h(R) is the sum of the coefficients a_T(R), and Theorem 2 gives those."""

from itertools import chain

from homcheck.model import Budget, Poset, Problem, Unsupported, bits
from homcheck.model.masks import interval, mask_of
from homcheck.recursion import tuning
from homcheck.recursion.candidates import layerings
from homcheck.recursion.constraints import Part
from homcheck.recursion.costs import Effort
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.layering import Layering
from homcheck.recursion.scheduler import Scheduler, reduced
from homcheck.recursion.theorem import down_set_masks


def count(problem: Problem, budget: Budget) -> int:
    return reduced(problem, Scheduler(budget).count)


def check_form(problem: Problem) -> None:
    reduced(problem, lambda part: 0)


def coefficients(poset: Poset, upper: int, budget: Budget) -> dict[int, int]:
    """a_T for each down-set T of the up-set `upper`. All three are masks of points."""
    scheduler, diagram = Scheduler(budget), Diagram(poset.size, poset.covers)
    free, highest = interval(1, 3), interval(3, 3)
    points = sorted(bits(upper), key=diagram.heights.__getitem__)
    places = down_set_masks(diagram.cones(points), 0, (1 << len(points)) - 1, tuning.MOST_COEFFICIENTS)
    if not places:
        raise Unsupported(f"the upper part has over {tuning.MOST_COEFFICIENTS:,} down-sets")
    down_sets = [mask_of(points[place] for place in bits(mask)) for mask in places]
    layering = Layering(diagram, [free] * poset.size, points, Effort())
    choice = scheduler.choice(tuning.COEFFICIENT_SECONDS * len(down_sets))
    choice.offer(layering, [method for method in scheduler.methods if method.searches is layerings])
    if not choice.best:

        def domain(x: int, t: int) -> int:
            if not upper >> x & 1:
                return free
            return interval(1, 2) if t >> x & 1 else highest

        # Each coefficient is then a constrained count, with a split of its own.
        parts = ((t, Part(poset.covers, tuple(domain(x, t) for x in range(poset.size)))) for t in down_sets)
        return {t: scheduler.count(part) for t, part in parts}
    # The components that do not meet the upper part are a common factor: pin the others to count it.
    met = set(chain(*layering.points))
    others = Part(poset.covers, tuple(highest if x in met else free for x in range(poset.size)))
    table, factor = scheduler.run(choice.best), scheduler.count(others)
    return {mask_of(layering.points[0][place] for place in bits(t)): factor * a for t, a in table.items()}
