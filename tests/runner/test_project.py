"""Which project's settings a case file gets."""

import pytest

from homcheck.model.errors import collecting
from homcheck.runner.project import Projects


def table(name):
    return f'[tool.homcheck]\nrequire = "{name}"\ncommand = {{{name} = "./{name} {{json}}"}}\n'


def gated(projects, path):
    return [engine.name for engine in projects.settings(path).gated]


def test_a_file_gets_the_current_project_and_its_own(write):
    write("pyproject.toml", table("top") + "timeout = 5\nquorum = 3")
    write("a/pyproject.toml", table("a") + "timeout = 7")
    write("b/pyproject.toml", '[project]\ndependencies = ["homcheck"]')
    projects = Projects()
    assert [gated(projects, path) for path in ("a/cases/c.yaml", "b/c.yaml")] == [["top", "a"], ["top"]]
    inner = projects.settings("a/c.yaml")
    assert (inner.required, inner.defaults.timeout, inner.defaults.quorum) == (("top", "a"), 7, 3)


def test_a_pyproject_without_the_table_hides_none_above(write, monkeypatch):
    write("pyproject.toml", table("top"))
    write("b/pyproject.toml", "[project]")
    monkeypatch.chdir("b")
    assert gated(Projects(), "c.yaml") == ["top"]


def test_a_project_outside_the_current_folder_starts_no_program(write, monkeypatch):
    write("theirs/pyproject.toml", table("theirs"))
    write("here/notes.txt", "")
    monkeypatch.chdir("here")
    projects = Projects()
    with collecting() as warnings:
        projects.check_reach("../theirs/c.yaml")
    assert (gated(projects, "../theirs/c.yaml"), [w.file for w in warnings]) == (
        [],
        ["../theirs/pyproject.toml"],
    )


def test_each_project_passes_its_own_gate(homcheck, write):
    for name, answer in ("a", 6), ("b", "s UNKNOWN"):
        command = f"""command = {{mine = "sh -c 'echo {answer}' {{json}}"}}"""
        write(f"{name}/pyproject.toml", f'[tool.homcheck]\nengines = "recursion"\nquorum = 1\n{command}')
        write(f"{name}/c.yaml", f"cases: [{{name: {name}, poset: C2, engines: [mine, recursion]}}]")
    assert [homcheck("run", *paths).code for paths in ("a", ".")] == [0, 3]
    assert homcheck("run", ".", "--without", "mine", "--engines", "recursion").code == 0
    assert homcheck("validate", ".").code == 0


def test_a_version_belongs_to_the_definition_beside_it(write):
    write("pyproject.toml", table("mine") + 'engine-version = {mine = "1.10"}')
    assert Projects().settings().added[0].version == "1.10"
    assert Projects(command=["mine=./other {json}"]).settings().added[0].version == ""


@pytest.mark.parametrize("line", ["strict = 1", "engine-version = {mine = 1.10}"])
def test_a_bad_value_is_refused_at_its_line(line, homcheck, write, square):
    write("pyproject.toml", table("mine") + line)
    ran = homcheck("run", square)
    assert (ran.code, "pyproject.toml:4:" in ran.err) == (2, True)


def test_defaults_from_pyproject_and_their_precedence(homcheck, write, monkeypatch):
    write("mine.py", "def count(problem): return 3")
    write("pyproject.toml", '[tool.homcheck]\nengines = ["cp"]\nquorum = 3\nfunction = {mine = "mine:count"}')
    write("sub/c.yaml", "cases: [{name: a, poset: C1}, {name: b, poset: C1, engines: [sat], quorum: 2}]")
    monkeypatch.chdir("sub")

    def found(*flags):
        cases = homcheck("run", "c.yaml", "--json", "-", *flags).cases
        return [(case["verdict"], *(engine["name"] for engine in case["engines"])) for case in cases]

    assert found() == [("unconfirmed", "cp", "mine"), ("confirmed", "sat", "mine")]
    assert found("--engines", "recursion", "--quorum", "2") == [("confirmed", "recursion", "mine")] * 2
    assert homcheck("count", "C2", "--engines", "cp,sat", "--quorum", "2")[:2] == (0, "6\n")
    assert homcheck("count", "C2", "--engine", "mine").out == "3\n"
    write("../pyproject.toml", "[tool.homcheck]\n\ntimeuot = 3")
    assert "pyproject.toml:3: unknown key 'timeuot'" in homcheck("run", "c.yaml").err
