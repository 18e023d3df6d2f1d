"""The HTML report: its pictures, and its script in a browser."""

import base64
import hashlib
import json
import os
import re
import shutil
import subprocess
from html import unescape
from xml.etree import ElementTree

import pytest
from outcomes import outcome

from homcheck import Poset
from homcheck.drawing.plot import bars_svg
from homcheck.model.question import Table
from homcheck.notation import parse_poset
from homcheck.questions.posing import Asked
from homcheck.reports.html.page import render
from homcheck.reports.report import Report

HOSTILE = "</noscript></script><img src=x onerror=alert(1)>\"'"
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
DRIVER = """addEventListener("load", () => {
  const all = selector => [...document.querySelectorAll(selector)], seen = {};
  const names = () => all(".case .name").map(cell => cell.textContent);
  const set = (id, value) => Object.assign(all(id)[0], {value}).dispatchEvent(new Event("input"));
  seen.start = [names().length, all(".case[open] .name").map(cell => cell.textContent)];
  all("#more")[0].click();
  seen.more = [names().length, all(".case .body").length, all("img").length];
  const number = all(".long")[0], visible = () => number.querySelector("code").checkVisibility();
  seen.number = [visible(), (number.firstChild.click(), visible()), number.lastChild.textContent];
  all("button.answer")[0].click(); all("button.answer")[0].click();
  seen.largest = names().slice(0, 2);
  all("button.name")[0].click(); set("#search", "CASE 9");
  seen.searched = names().slice(0, 2);
  set("#search", "onerror");
  seen.hostile = [names(), all(".case svg g").length];
  set("#search", ""); set("#verdict", "failed");
  seen.failed = names();
  set("#verdict", ""); set("#file", "other.yaml");
  seen.file = names();
  document.body.textContent = JSON.stringify(seen);
});"""


def pictures(page, kind):
    return [
        ElementTree.fromstring(svg) for svg in re.findall(rf'(?s)<svg [^>]*class="{kind}".*?</svg>', page)
    ]


def test_the_drawn_map_is_one_of_the_maps_by_its_labels():
    (svg,) = pictures(render(Report([outcome(poset="C3", target=parse_poset("V"))], 0)), "hasse")
    xi = dict(text.text.split(" ↦ ") for text in svg.findall("{*}g/{*}text"))
    assert list(xi) == ["1", "2", "3"] and set(xi.values()) <= {"bottom", "left", "right"}
    assert xi["1"] in ("bottom", xi["2"]) and xi["2"] in ("bottom", xi["3"])


def test_flags_are_set_as_code_so_that_no_line_breaks_them():
    assert "<code>--quorum 1</code>" in render(Report([outcome(split=6)], 3))


def test_each_table_of_a_mismatch_is_plotted_to_scale():
    tables = {"lattice": Table({0: 10**400, 3: 2 * 10**400}), "split": Table({1: 4 * 10**400})}
    (svg,) = pictures(render(Report([outcome(asked=Asked(by="rank"), **tables)], 1)), "plot")
    bars = svg.findall("{*}rect")
    heights, places = ([float(bar.get(key)) for bar in bars] for key in ("height", "x"))
    assert [height / heights[0] for height in heights] == [1, 2, 4]
    assert places[0] < places[2] < places[1] and len({bar.get("fill") for bar in bars}) == 2


def test_a_long_table_keeps_its_peak_in_a_small_plot():
    table = dict.fromkeys(range(20_000), 1) | {777: 500}
    svg = bars_svg([table], list(table), str)
    assert svg.count("<rect") < 400 and "<title>777: 500</title>" in svg


@pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH")
def test_in_a_browser(tmp_path):
    outcomes = [outcome(f"case-{n}", lattice=n, split=n) for n in range(250)]
    outcomes += [
        outcome(HOSTILE, "other.yaml", Poset.from_pairs([], elements=[HOSTILE])),
        outcome("lonely", split=10**400),
    ]
    digest = base64.b64encode(hashlib.sha256(DRIVER.encode()).digest()).decode()
    page = render(Report(outcomes, 3)).replace("script-src", f"script-src 'sha256-{digest}'", 1)
    (file := tmp_path / "r.html").write_text(
        page.replace("</body>", f"<script>{DRIVER}</script></body>"), "utf-8"
    )
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --dump-dom" + " --no-sandbox" * (os.geteuid() == 0)
    command = [CHROMIUM, *flags.split(), f"--user-data-dir={tmp_path / 'profile'}", file.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    assert json.loads(unescape(re.search(r"<body[^>]*>(.*)</body>", dom)[1])) == {
        "start": [200, ["lonely"]],
        "more": [252, 252, 0],
        "number": [False, True, str(10**400)],
        "largest": ["lonely", "case-249"],
        "searched": ["case-9", "case-19"],
        "hostile": [[HOSTILE], 1],
        "failed": ["lonely"],
        "file": [HOSTILE],
    }
