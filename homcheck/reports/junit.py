"""JUnit XML. An unconfirmed case is a failure and never a skip, which would show as green.

Jenkins' xUnit plugin refuses any attribute that its schema does not list, such as a test's `file` and `line`.
"""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from homcheck.reports import wording
from homcheck.reports.escaping import inert_markup, printable
from homcheck.reports.report import Report


def render(report: Report) -> str:
    root = Element("testsuites")
    suite = SubElement(root, "testsuite", name="homcheck")
    total = 0.0
    for outcome in report.outcomes:
        total += (seconds := sum(result.seconds for result in outcome.results))
        file, name = printable(outcome.case.file), printable(outcome.name)
        test = SubElement(suite, "testcase", classname=file, name=name, time=f"{seconds:.3f}")
        if outcome:
            body = SubElement(test, "system-out")
        else:
            kind = "error" if outcome.verdict == "error" else "failure"
            body = SubElement(test, kind, type=outcome.verdict, message=wording.headline(outcome))
        body.text = "\n".join([*wording.details(outcome), f"at {file}:{outcome.case.line}"])
    for error in report.errors:
        name = printable(f"{error.file}:{error.line or 1}" if error.file else "input")
        test = SubElement(suite, "testcase", classname="input", name=name)
        SubElement(test, "error", type="input", message=printable(str(error)))
    for place, gap in enumerate(report.gaps):  # those of the idle engines come first
        name, kind = (report.idle[place], "idle") if place < len(report.idle) else ("run", "unfinished")
        test = SubElement(suite, "testcase", classname="engines", name=name)
        SubElement(test, "failure", type=kind, message=printable(gap))
    tally = {f"{kind}s": str(len(suite.findall(f"*/{kind}"))) for kind in ("failure", "error")}
    root.attrib = {"tests": str(len(suite)), **tally, "time": f"{total:.3f}"}
    suite.attrib |= {**root.attrib, "skipped": "0"}
    if lines := [
        *map(wording.warning_line, report.warnings),
        *wording.unseen_lines(report.unseen, most=None),
    ]:
        SubElement(suite, "system-err").text = "\n".join(lines)
    indent(root)
    return inert_markup(f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, "unicode")}\n')
