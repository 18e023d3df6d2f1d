"""One self-contained page, failures first. It reads without its script, which filters, sorts and pages."""

import base64
import hashlib
from collections import Counter

from homcheck import __version__
from homcheck.reports import tallies, wording
from homcheck.reports.escaping import inert_markup
from homcheck.reports.html.cards import Cards, column_heads
from homcheck.reports.html.fragments import asset, escaped, grid, note
from homcheck.reports.report import Report

_MOST_OPEN = 20
_FIRST_PAGE = 200  # as in page.js and page.css
_MOST_OPEN_WARNINGS = 5


def _controls(report: Report, files: list[str]) -> str:
    tally = Counter(outcome.verdict for outcome in report.failures_first)
    verdicts = {"": "every verdict"}
    if failed := tally.total() - tally["confirmed"]:
        verdicts["failed"] = f"failures ({failed:,})"
    verdicts |= {verdict: f"{verdict} ({number:,})" for verdict, number in tally.items()}

    def menu(name: str, options: dict[str, str]) -> str:
        items = "".join(f'<option value="{escaped(k)}">{escaped(v)}</option>' for k, v in options.items())
        return f'<select id="{name}" aria-label="Filter by {name}">{items}</select>'

    return (
        '<div class="controls scripted"><input id="search" type="search" aria-label="Filter the cases" '
        'placeholder="Filter by name, tag, source or constraint">'
        f"{menu('verdict', verdicts)}{menu('file', {'': 'every file'} | {f: f for f in files if f})}</div>"
    )


def _cases(report: Report) -> str:
    cards, files = Cards(), tallies.file_names(report.outcomes)
    rows = ""
    for place, outcome in enumerate(report.failures_first):
        is_open = (not outcome and place < _MOST_OPEN) or len(report.outcomes) == 1
        rows += cards.card(outcome, is_open, files[outcome.case.file], deferred=place >= _FIRST_PAGE)
    sums = (tally(report.outcomes) for tally in (tallies.by_file, tallies.by_family))
    return (
        '<details class="tallies"><summary>By file and by family</summary><div class="pictures">'
        f"{''.join(grid(head, body) for head, *body in sums)}</div></details>"
        f'{_controls(report, list(files.values()))}{column_heads("button")}<main id="cases">\n{rows}</main>'
        '<p class="scripted"><span id="shown" role="status"></span> <button id="more">Show more</button></p>'
    )


def render(report: Report) -> str:
    title = escaped(f"homcheck: {wording.conclusion(report)}")
    worst = "error" if report.faults else report.failures_first[0].verdict
    notes = "".join(f'<p class="headline">{escaped(fault)}</p>' for fault in report.faults)
    notes += "".join(map(note, wording.unseen_lines(report.unseen, most=None)))
    if warnings := report.warnings:
        notes += (
            f"<details{' open' if len(warnings) <= _MOST_OPEN_WARNINGS else ''}>"
            f"<summary>{wording.plural(len(warnings), 'warning')}</summary>"
            f"{''.join(note(wording.warning_line(warning)) for warning in warnings)}</details>"
        )
    # The browser is told to load nothing, and to run no script but this one.
    script = asset("page.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    page = f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="generator" content="homcheck {__version__}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{title}</title><style>{asset("page.css")}{asset("fragments.css")}</style><script>{script}</script></head>
<body class="homcheck"><h1 class="{worst}">{title}</h1>{notes}{_cases(report) if report.outcomes else ""}
{note(f"homcheck {__version__}")}</body></html>
"""
    return inert_markup(page)
