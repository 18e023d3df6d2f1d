"""One self-contained page, without scripts: cases against engines, failures first."""

import html

from homcheck import __version__
from homcheck.drawing.svg import hasse_svg
from homcheck.reports import wording
from homcheck.reports.github import inert_markup
from homcheck.reports.report import Report
from homcheck.runner.verdict import Outcome

_MOST_POINTS, _MOST_DRAWN = 130, 20_000  # in one diagram, and in all of them
_STYLE = """
:root { color-scheme: light dark; --good: #1a7f37; --bad: #cf222e; --open: #9a6700; --line: #8884; }
@media (prefers-color-scheme: dark) { :root { --good: #3fb950; --bad: #ff7b72; --open: #d29922; } }
body { font: 15px/1.45 system-ui, sans-serif; margin: 2rem auto; max-width: 80rem; padding: 0 1rem; }
h1 { font-size: 1.4rem; }
main { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; }
th, td { border-bottom: 1px solid var(--line); padding: .3rem .6rem; text-align: left; vertical-align: top; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.confirmed { color: var(--good); }
.mismatch, .error, .crashed, .disputed { color: var(--bad); font-weight: 600; }
.unconfirmed, .timeout, .out-of-memory { color: var(--open); font-weight: 600; }
.skipped, .unsupported, .note { color: GrayText; }
summary { cursor: pointer; overflow-wrap: anywhere; }
details p, pre { margin: .5rem 0; max-width: 38rem; overflow-wrap: anywhere; white-space: pre-wrap; }
svg { max-width: min(100%, 38rem); max-height: 32rem; height: auto; border-radius: 6px; }
"""
_CELLS = (
    "An engine's cell holds its seconds. ≠ marks a count that differs, - a problem it does not support, "
    "skip too many maps to enumerate, and * a reused result. Click a case for its details."
)


def _text(text: str) -> str:
    return html.escape(wording.printable(text))


def _row(outcome: Outcome, engines: list[str], drawn: bool) -> str:
    case = outcome.case
    facts = [
        f"{case.file}:{case.line}",
        f"{wording.plural(case.size, 'point')}, {wording.target_text(case.problem)}",
        *wording.question_lines(case),
        *case.where,
        *([f"source: {case.source}"] if case.source else []),
        *([f"spot checks passed: {wording.passed_slices(outcome)}"] if outcome.slices else []),
    ]
    body = "" if outcome else f'<p class="{outcome.verdict}">{_text(wording.headline(outcome))}</p>'
    body += "<pre>" + _text("\n".join(wording.details(outcome))) + "</pre>"
    body += '<p class="note">' + _text("\n".join(facts)) + "</p>"
    body += hasse_svg(case.problem) if drawn else '<p class="note">Not drawn: too many points.</p>'
    results = {result.name: result for result in outcome.results}
    cells = ""
    for result in map(results.get, engines):
        kind = result and ("disputed" if wording.is_disputed(outcome, result) else result.status)
        reason = f' title="{_text(result.reason)}"' if result and result.reason else ""
        cells += f'<td class="number {kind or ""}"{reason}>{_text(wording.cell(outcome, result))}</td>'
    count = wording.brief(outcome, 24)
    return (
        f'<tr><td class="{outcome.verdict}">{outcome.verdict}</td><td><details{"" if outcome else " open"}>'
        f"<summary>{_text(outcome.name)}</summary>{body}</details></td>"
        f'<td class="number">{count}</td>{cells}</tr>\n'
    )


def render(report: Report) -> str:
    engines, rows, room = report.engines, [], _MOST_DRAWN
    for outcome in report.failures_first:
        if drawn := outcome.case.size <= min(_MOST_POINTS, room):
            room -= outcome.case.size
        rows.append(_row(outcome, engines, drawn))
    title = _text(f"homcheck: {wording.conclusion(report)}")
    worst = "error" if report.faults else report.failures_first[0].verdict
    notes = "".join(f'<p class="error">{_text(fault)}</p>' for fault in report.faults)
    notes += "".join(f'<p class="unconfirmed">{_text(wording.warning_line(w))}</p>' for w in report.warnings)
    heads = "".join(f'<th class="number">{_text(name)}</th>' for name in ("count", *engines))
    page = f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="generator" content="homcheck {__version__}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><style>{_STYLE}</style></head>
<body><h1 class="{worst}">{title}</h1>{notes}<p class="note">{_CELLS}</p>
<main><table><thead><tr><th>verdict</th><th>case</th>{heads}</tr></thead><tbody>
{"".join(rows)}</tbody></table></main><p class="note">homcheck {__version__}</p></body></html>
"""
    return inert_markup(page)
