"""What a small change to a hard instance does to the time for a confirmed count."""

import random
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click
from measuring import HARD, TIMED_OUT, Measured, cases_in, homcheck, table

from homcheck.casefiles.writing.cases import Statement, case_text, file_text, point_names, statement_of
from homcheck.debugging import transforms
from homcheck.model import Problem

CHANGES = "dual", "relabelled", "redundant constraint", "extreme pin", "middle pin"
SAME_COUNT = CHANGES[:3]


def changed(problem: Problem) -> Iterator[Statement]:
    """The problem after each of the `CHANGES`. It must have a cover."""
    yield statement_of(transforms.dual(problem))
    yield statement_of(
        transforms.induced(problem, random.Random(0).sample(range(problem.size), problem.size))
    )
    written, names = statement_of(problem), point_names(problem)
    lower, upper = problem.covers[0]
    yield replace(written, where=(*written.where, f"xi({names[lower]}) <= xi({names[upper]})"))
    # A point that is pinned already would change nothing.
    free = [x for x, domain in enumerate(problem.domains) if domain.bit_count() > 1]
    free.sort(key=problem.poset.levels.__getitem__)
    for point, value in (free[-1], problem.target), (free[len(free) // 2], (problem.target + 1) // 2):
        yield statement_of(problem.restricted(point, 1 << value))


def ratio(run: Measured, original: Measured, limit: float) -> str:
    if run.code == TIMED_OUT:
        return f"over {limit / original.wall:.0f}"
    return "unconfirmed" if run.code else f"{run.wall / original.wall:.1f}"


@click.command(help=__doc__)
@click.argument("file", default=HARD)
@click.option("-k", "keyword", help="Only instances with this in their name.")
@click.option("--limit", default=60.0, show_default=True, help="Seconds for an instance as it stands.")
@click.option(
    "--factor", default=4.0, show_default=True, help="A changed one may take so many times as long."
)
def cliffs(file: str, keyword: str | None, limit: float, factor: float) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "changed.yaml")
        for case in cases_in(file, keyword):
            original = homcheck("count", file, "-k", f"={case.name}", limit=limit)
            if original.code:
                click.echo(f"{case.name} is not confirmed as it stands", err=True)
                continue
            row, allowed = [case.name, f"{original.wall:.1f}"], factor * original.wall
            for change, statement in zip(CHANGES, changed(case.problem), strict=True):
                expect = original.output.decode().strip() if change in SAME_COUNT else None
                path.write_text(file_text([case_text(change, statement, "", expect)]))
                row.append(ratio(homcheck("count", path, limit=allowed), original, allowed))
            rows.append(row)
            click.echo(" | ".join(row), err=True)
    print("After the seconds for each instance, the time for each change as a multiple of them.\n")
    table(["instance", "seconds", *CHANGES], rows)


if __name__ == "__main__":
    cliffs()
