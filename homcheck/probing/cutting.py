"""Cutting a problem into parts that can be counted one by one."""

from collections import deque

from homcheck.model import Problem, bits
from homcheck.model.masks import interval
from homcheck.probing.propagation import Propagator


def cut(problem: Problem, parts: int) -> list[Problem]:
    """Up to `parts` problems whose maps partition those of `problem`."""
    queue, whole = deque([problem]), list[Problem]()
    while queue and len(queue) + len(whole) < parts:
        part = queue.popleft()
        domains = Propagator(part).start()
        if not domains or (widest := max(domain.bit_count() for domain in domains)) < 2:
            whole.append(part)
            continue
        open_points = [x for x in part.poset.linear_extension if domains[x].bit_count() == widest]
        point = open_points[len(open_points) // 2]
        # The halves are complements, so they partition the maps whichever point and value were chosen.
        low = interval(1, list(bits(domains[point]))[(widest - 1) // 2])
        queue += [part.restricted(point, low), part.restricted(point, ~low)]
    return [*whole, *queue]
