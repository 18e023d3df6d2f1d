"""Adding up an engine's results on the parts of one problem."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from homcheck.model.question import Table
from homcheck.runner.task import Result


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
    methods = tuple(sorted({method for result in results for method in result.methods}))
    return replace(results[0], count=count, seconds=seconds, reused=reused, table=table, methods=methods)
