"""homcheck show"""

import click

from homcheck.cli.output import note, say
from homcheck.cli.poset_argument import Subject, question_argument
from homcheck.drawing.dot import hasse_dot
from homcheck.drawing.svg import hasse_svg
from homcheck.files import write_atomically
from homcheck.model import InputError, limits
from homcheck.posetfiles import Reading
from homcheck.reports.description import describe
from homcheck.reports.description.samples import Misgrounded

_DRAWINGS = {"svg": hasse_svg, "dot": hasse_dot, "gv": hasse_dot}
_MOST_CASES = 20


@click.command()
@question_argument
@click.option("-o", "--output", metavar="FILE", help="Also draw the Hasse diagram, as FILE.svg or FILE.dot.")
@click.option("--all", "whole", is_flag=True, help="Cut no list short.")
@click.option("--explicit", is_flag=True, help="Print a case file with every range and guard written out.")
def show(subject: Subject, reading: Reading, output: str | None, whole: bool, explicit: bool) -> int:
    """Describe a poset or a case as the engines will get it.

    POSET is an expression, a poset file, or a case file.
    """
    if output is None:
        cases = subject.cases(reading)
    else:
        if not (draw := _DRAWINGS.get(output.rpartition(".")[2].lower())):
            raise InputError("the name does not say how to draw", "End it in .svg or .dot.", output)
        subject.check_output(output)
        cases = [subject.case(reading)]
        if draw is hasse_svg:
            limits.DRAWN_POINTS.check(cases[0].size)
        write_atomically(output, draw(cases[0].problem))
    if explicit:
        from homcheck.casefiles.writing.explicit import explicit_file

        write_atomically("-", explicit_file(cases))
        return 0
    shown = cases if whole else cases[:_MOST_CASES]
    for case in shown:
        if case is not shown[0]:
            say([""])
        try:
            say(describe(case, whole))
        except Misgrounded as fault:
            note(f"error: {fault}. This is a fault in homcheck; please report it with this input.")
            return 1
    if len(cases) > len(shown):
        note(f"{len(cases) - len(shown):,} more cases: pick with -k, or add --all")
    return 0
