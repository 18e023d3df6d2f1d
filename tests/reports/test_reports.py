import json
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest

NASTY = "<script>[red]&\"'%0A,\x1b[2J\n::error::x ###[error]boom ##vso[task.complete]"
CASES = [
    {"name": "good", "poset": "C2", "expect": 6},
    {"name": NASTY, "poset": {"elements": ["</text><img src=x>"]}, "expect": 4, "source": "<b>"},
    {"name": "lonely", "poset": "A9100"},
]


@pytest.fixture
def ran(homcheck, write, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    write("c.yaml", "cases:\n" + "".join(f"  - {json.dumps(case)}\n" for case in CASES))
    files = ("--json", "out/r.json", "--junit", "out/r.xml", "--html", "out/r.html")
    return homcheck("run", "c.yaml", "--engines", "recursion,cp", *files)


def test_text_and_annotations(ran):
    lines = ran.out.splitlines()
    assert [line.split()[0] for line in lines[1:4]] == ["confirmed", "mismatch", "unconfirmed"]
    assert (ran.code, "\x1b" in ran.out, lines[-1].startswith("3 cases: 1 confirmed")) == (1, False, True)
    first, second = (line for line in lines if line.lstrip().startswith("::"))
    assert first.startswith("::error file=c.yaml,line=3,title=mismatch%3A <script>[red]&\"'%250A%2C")
    files = (Path(f"out/r.{kind}").read_text() for kind in ("json", "xml", "html"))
    assert not any("##[" in text or "##vso[" in text for text in (ran.out, ran.err, *files))
    assert (first.count("::"), second.startswith("::error file=c.yaml,line=4,")) == (2, True)


def test_json(ran):
    document = json.loads(Path("out/r.json").read_text())
    good, nasty, lonely = document["cases"]
    assert (document["version"], nasty["name"], nasty["count"], nasty["expect"]) == (1, NASTY, "3", "4")
    assert (len(lonely["count"]), lonely["expect"], lonely["engines"][1]["status"]) == (4342, None, "skipped")
    assert good["engines"][1].pop("seconds") >= 0
    assert good["engines"][1].pop("methods") == ["enumeration"]
    assert good["engines"][1] == {"name": "cp", "family": "cp", "status": "counted", "count": "6"}


def test_junit(ran):
    (suite,) = ElementTree.parse("out/r.xml").getroot()
    assert [suite.get(key) for key in ("tests", "failures", "errors", "skipped")] == ["3", "2", "0", "0"]
    assert [failure.get("type") for failure in suite.iter("failure")] == ["mismatch", "unconfirmed"]


def test_junit_has_only_what_jenkins_allows(ran):
    """Required and further attributes of each element, as in junit-10.xsd of Jenkins' xUnit plugin."""
    rules = {
        "testsuites": ("", "name time tests failures errors"),
        "testsuite": ("name tests failures errors", "time skipped"),
        "testcase": ("name", "time classname"),
        **dict.fromkeys(["failure", "error"], ("", "type message")),
        **dict.fromkeys(["system-out", "system-err"], ("", "")),
    }
    for element in ElementTree.parse("out/r.xml").iter():
        required, further = (set(names.split()) for names in rules[element.tag])
        assert required <= element.attrib.keys() <= required | further


def test_html_is_self_contained_with_failures_first(ran):
    tags, parser, page = [], HTMLParser(), Path("out/r.html").read_text()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed(page)
    names = [tag for tag, _ in tags]
    assert ({"img", "link"} & set(names), names.count("script"), names.count("svg")) == (set(), 1, 2)
    assert ("<b>" in page, "&lt;/text&gt;&lt;img src=x&gt; ↦ " in page) == (False, True)
    assert not any({"src", "href"} & attributes.keys() for _, attributes in tags)
    assert page.index("&lt;script&gt;") < page.index("lonely") < page.index(">good<")


def test_an_idle_engine_shows_in_junit(homcheck, square):
    declines = ("--command", "mine=sh -c 'echo s UNKNOWN' {json}")
    ran = homcheck("run", square, "--engines", "recursion,split", *declines, "--junit", "r.xml")
    assert (ran.code, ElementTree.parse("r.xml").getroot().get("failures")) == (3, "1")
    assert "FAILED" in ran.out.splitlines()[-1]
