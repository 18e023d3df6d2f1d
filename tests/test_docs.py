"""Every example of the README and the docs, page by page in an empty folder.

A block after a line that ends in `NAME`: is saved as that file. Blocks marked console are run and their
standard output compared, where ... stands for anything and an exit code other than 0 is shown as [exit N].
Blocks marked pycon are doctests, and a yaml block of cases must be confirmed unless it is a named file.
"""

import doctest
import re
import shlex
import shutil
import subprocess
import tomllib
from pathlib import Path

import pytest
import yaml

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.discovery import bundled_folder
from homcheck.casefiles.suite import load_suite
from homcheck.cli import group

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
TREE = [
    f"/{path.relative_to(ROOT)}{'/' * path.is_dir()}"
    for folder in ("benchmarks", "cases", "homcheck", "recursion", "solvers", "tests", "tools")
    for path in (ROOT / folder, *(ROOT / folder).rglob("*"))
    if "__pycache__" not in path.parts
]
USERS_OWN = {"build/"}
BLOCK = re.compile(r"(?:`([\w./-]+)`:\n\n)?^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE)
LOOSE = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(block):
    for command, wanted in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        if "nauty-genposetg" in command and not shutil.which("nauty-genposetg"):
            continue
        ran = subprocess.run(["bash", "-c", command], capture_output=True, text=True)
        got = ran.stdout + (f"[exit {ran.returncode}]\n" if ran.returncode else "")
        assert ("[exit" in wanted) == bool(ran.returncode), f"{command}\n{got}{ran.stderr}"
        assert doctest.OutputChecker().check_output(wanted, got, LOOSE), f"{command}\n{got}{ran.stderr}"


def check_flags(block):
    """For commands that need a cluster, a CI service or many minutes."""
    for command, rest in re.findall(r"(?m)(?:^|[ /])homcheck (\w+)(.*)$", block):
        known = {flag for option in group.get_command(None, command).params for flag in option.opts}
        assert {word for word in shlex.split(rest, comments=True) if word.startswith("--")} <= known


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_and_links(page, write, homcheck):
    text, names = page.read_text(), {}
    for link in re.findall(r"\]\((?!https?:)([^)#]+)", BLOCK.sub("", text)):
        assert (page.parent / link).exists(), link
    for file, language, block in BLOCK.findall(text):
        if language == "console":
            run_console(block)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=LOOSE).run(test, clear_globs=False).failed
            names = test.globs
        elif language == "sh" or "jobs:" in block:
            check_flags(block)
            assert language == "sh" or yaml.safe_load(block)["jobs"]
        elif file:
            write(file, block)
        elif language == "yaml":
            assert homcheck("run", write("example.yaml", block), "--quick").code == 0
        elif language == "python" and "from passagemath" in block:
            compile(block, page.name, "exec")  # it needs Sage, which is too large for these tests
        else:
            assert language == "text", f"a {language} block of {page.name} is not run"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_modules_and_folders_that_a_page_names_exist(page):
    text = page.read_text()
    saved = {file for file, _, _ in BLOCK.findall(text)}
    named = set(re.findall(r"`(\w[\w/]*(?:\.py|/))`", BLOCK.sub("", text))) - saved - USERS_OWN
    assert [name for name in sorted(named) if not any(path.endswith(f"/{name}") for path in TREE)] == []


def test_the_architecture_page_has_the_layers_of_the_import_rules():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    layers = enumerate(reversed(contracts[0]["layers"]), 1)
    rows = re.findall(r"(?m)^\| (\d+) \| `(\w+)", (ROOT / "docs/architecture.md").read_text())
    assert set(rows) == {(str(number), name) for number, layer in layers for name in layer.split(" | ")}


def test_the_gate_calls_the_readmes_test_command():
    (command,) = re.findall(r"^python3 .*pytest.*$", (ROOT / "README.md").read_text(), re.MULTILINE)
    assert command in (ROOT / ".ci/run").read_text()


def test_the_size_of_the_corpus():
    published = [case for case in load_suite([bundled_folder()], BUILT_IN).cases if "oeis" in case.tags]
    sequences = {re.search(r"A\d{6}", case.source)[0] for case in published}
    text = " ".join((ROOT / "docs/published-counts.md").read_text().split())
    assert f"{len(published)} terms of {len(sequences)} OEIS sequences" in text


def test_the_command_reference_names_every_flag():
    text = "".join((ROOT / f"docs/{page}.md").read_text() for page in ("commands", "finding-bugs", "paper"))
    for name in group.list_commands(None):
        flags = [
            option.opts[0] for option in group.get_command(None, name).params if option.opts[0][0] == "-"
        ]
        assert [flag for flag in flags if not re.search(rf"[` ]{flag}\b", text)] == [], name
