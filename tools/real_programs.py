"""Hold the readers of poset files against the programs that write them. It is too slow for CI.

Sage, Macaulay2, GAP and R each print a dozen posets in all their usual ways, and Mermaid's parser judges
flowcharts. The programs are installed under FOLDER, but for Macaulay2, which comes from apt. That takes pip,
micromamba, npm and a few gigabytes. With PROGRAMS, only those are run. The exit code is 1 if homcheck reads
anything as another poset, or refuses what it should read.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import click
from programs import fixtures, gap, macaulay2, mermaid, r, recipe, sage
from programs.checking import Verdict, judge
from programs.printing import Printout, printouts
from programs.program import Program

from homcheck.posetfiles import Reading

PRINTERS = {program.name: program for program in (sage.SAGE, macaulay2.MACAULAY2, gap.GAP, r.R)}
NAMES = [*PRINTERS, "mermaid", "recipe"]


def may_be_refused(program: Program, printout: Printout) -> bool:
    """Without an edge, most printouts hold nothing at all."""
    sample, way, _ = printout
    empty = not sample.covers and (not way.whole or len(sample.labels) == 1)
    return way.refused or empty or sample.name in program.odd


def printer_faults(program: Program, folder: Path, tally: Counter[str], keep: bool) -> Iterator[str]:
    """What is printed on the screen is also read with the prompt and the command above it."""
    program.install(folder)
    version, found = printouts(program, folder)
    print(f"{version}: {len(program.ways)} ways", flush=True)
    for way in program.ways:
        if not any(printout.way.code == way.code for printout in found):
            yield f"nothing was printed by {way.code}"
    judged = []
    for printout in found:
        sample, way, text = printout
        for copied in [text] if way.file else [text, f"{program.prompt}{way.code}\n{text}"]:
            outcome = judge(printout._replace(text=copied), Reading())
            tally[outcome.verdict] += 1
            refused = outcome.verdict is Verdict.REFUSED and not may_be_refused(program, printout)
            if refused or outcome.verdict is Verdict.WRONG:
                yield f"{sample.name}, by {way.code}: {outcome}\n{copied[:500]}"
            elif copied is text:
                judged.append((printout, outcome))
    if keep:
        fixtures.keep_printouts(program.name, version, judged)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(file_okay=False, resolve_path=True, path_type=Path))
@click.argument("programs", nargs=-1, type=click.Choice(NAMES))
@click.option("--flowcharts", default=4000, show_default=True, help="Random flowcharts for Mermaid.")
@click.option("--keep", is_flag=True, help="Write the fixtures in tests/posetfiles/printed/ anew.")
def main(folder: Path, programs: tuple[str, ...], flowcharts: int, keep: bool) -> None:
    failed = 0
    for name in programs or NAMES:
        tally: Counter[str] = Counter()
        if name == "recipe":
            faults = recipe.faults(folder / "sage", tally)
        elif name == "mermaid":
            faults = mermaid.faults(folder / name, flowcharts, tally, keep)
        else:
            faults = printer_faults(PRINTERS[name], folder / name, tally, keep)
        for fault in faults:
            failed += 1
            print(f"FAULT {fault}\n", flush=True)
        print("  " + "; ".join(f"{count:,} {verdict}" for verdict, count in tally.most_common()), flush=True)
    print(f"{failed} faults")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
