"""Cutting one count into parts that can run side by side, and adding them up."""

from collections import Counter, deque
from collections.abc import Sequence
from dataclasses import replace

from homcheck.model import Problem, bits
from homcheck.model.masks import interval
from homcheck.model.question import Table
from homcheck.runner.propagation import Propagator
from homcheck.runner.task import Result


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


def total(results: Sequence[Result]) -> Result:
    """One engine's result from its results on the parts: a count only if it counted every one."""
    seconds = sum(result.seconds for result in results)
    reused = all(result.reused for result in results)
    if failures := [result for result in results if result.count is None]:
        worst = max(failures, key=lambda result: result.status == "crashed")
        return replace(worst, seconds=seconds, reused=reused)
    count = sum(result.count or 0 for result in results)
    table = results[0].table
    if table is not None and len(results) > 1:
        entries: Counter[int] = Counter()
        for result in results:
            entries.update(result.table or {})
        table = Table(entries)
    return replace(results[0], count=count, seconds=seconds, reused=reused, table=table)
