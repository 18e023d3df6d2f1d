"""Mutation testing of the code that all engines share. docs/mutation.md gives the method.

With WORDS, only the files whose path holds one of them are mutated.
"""

import random
import sys
import tempfile
from pathlib import Path

import click
import pytest
from mutation import report, scope
from mutation.memory import Memory, digest
from mutation.mutants import Mutant, Source
from mutation.session import Options, Session

LEAST_SCORE = 0.95
UNNEEDED_PLUGINS = "cacheprovider", "xdist", "hypothesispytest", "logging", "unraisableexception"


def chosen_mutants(
    sources: list[Source], words: tuple[str, ...], sample: int | None, seed: int
) -> list[Mutant]:
    for word in words:
        if not any(word in source.name for source in sources):
            raise click.UsageError(f"no mutated file has {word!r} in its path")
    named = [source for source in sources if not words or any(word in source.name for word in words)]
    mutants = [mutant for source in named for mutant in source.mutants()]
    if not mutants:
        raise click.UsageError("these files have no mutants")
    print(f"{len(named)} files have {len(mutants):,} mutants", file=sys.stderr)
    if sample is None or sample >= len(mutants):
        return mutants
    return [mutants[place] for place in sorted(random.Random(seed).sample(range(len(mutants)), sample))]


@click.command(help=__doc__, context_settings={"show_default": True})
@click.argument("words", nargs=-1)
@click.option("--sample", type=click.IntRange(1), help="Try this many mutants, drawn at random.")
@click.option("--seed", default=0)
@click.option("--budget", default=2.0, help="Seconds of traced test time for each mutant.")
@click.option(
    "--memory", "memory_file", type=Path, default=scope.ROOT / "build/mutation.pickle", metavar="FILE"
)
@click.option("--fresh", is_flag=True, help="Forget the coverage and the kills of earlier runs.")
@click.option("--recheck", is_flag=True, help="Kill the killed again, the same test first.")
def mutate(
    words: tuple[str, ...],
    sample: int | None,
    seed: int,
    budget: float,
    memory_file: Path,
    fresh: bool,
    recheck: bool,
) -> None:
    try:
        files, tests = scope.source_files(), scope.test_files()
    except FileNotFoundError as error:
        raise click.UsageError(str(error)) from None
    sources = [Source(scope.ROOT, path) for path in files]
    mutants = chosen_mutants(sources, words, sample, seed)
    memory = Memory(digest(files)) if fresh else Memory.load(memory_file, digest(files))
    with tempfile.TemporaryDirectory() as scratch:
        flags = ["-qq", "-s", "--assert=plain", f"--basetemp={scratch}/tests", f"--rootdir={scope.ROOT}"]
        flags += [word for plugin in UNNEEDED_PLUGINS for word in ("-p", f"no:{plugin}")]
        session = Session(sources, mutants, memory, Options(budget, recheck, memory_file, flags))
        if pytest.main([*flags, *map(str, tests)], plugins=[session]) != pytest.ExitCode.OK:
            sys.exit(2)
    report.print_survivors(mutants, memory.killer, session.schedule)
    report.print_scores(mutants, memory.killer)
    score = sum(mutant.name in memory.killer for mutant in mutants) / len(mutants)
    sys.exit(0 if score >= LEAST_SCORE else 1)


if __name__ == "__main__":
    mutate()
