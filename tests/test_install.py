"""homcheck installed outside the checkout. Its dependencies are borrowed from this environment."""

import os
import re
import runpy
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


@pytest.fixture
def source(write):
    for folder in "homcheck", "recursion", "solvers", "cases":
        shutil.copytree(ROOT / folder, Path("source", folder), ignore=shutil.ignore_patterns("__pycache__"))
    for file in "pyproject.toml", "setup.py", "README.md", "LICENSE":
        shutil.copy(ROOT / file, "source")
    return Path("source").resolve()


def check_runs(requirement, write):
    subprocess.run([*PIP, "install", *OFFLINE, "--target", "installed", requirement], check=True)
    for module in "solvers", "recursion", "cases":
        write(f"work/{module}.py", "raise SystemExit('this module belongs to the user')")
    installed = Path("installed").resolve()
    (installed / "homcheck/cases/only-here.yaml").write_text("cases: [{name: here, poset: V, tags: edge}]")
    command = [sys.executable, installed / "bin/homcheck", "run", "--tag", "edge", "-k", "here"]
    environment = {**os.environ, "PYTHONPATH": f"{installed}{os.pathsep}."}
    ran = subprocess.run(command, cwd="work", env=environment, capture_output=True, text=True)
    assert (ran.returncode, "1 case: 1 confirmed" in ran.stdout) == (0, True)


def test_from_a_wheel_without_ganak(source, write, monkeypatch):
    monkeypatch.setenv("HOMCHECK_WITHOUT_GANAK", "1")
    subprocess.run([*PIP, "wheel", *OFFLINE, source], check=True)
    (wheel,) = Path().glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
        metadata = archive.read(next(name for name in archive.namelist() if name.endswith("/METADATA")))
    needed = set(re.findall(r"(?m)^Requires-Dist: ([\w-]+)(?!.*extra ==)", metadata.decode()))
    assert needed & {"numba", "python-sat", "pyganak", "d4solver"} == {"numba", "python-sat"}
    wanted = {
        f"homcheck/{file.relative_to(source).as_posix().removeprefix('homcheck/')}"
        for folder in ("homcheck", "recursion", "solvers", "cases")
        for file in (source / folder).rglob("*.*")
    }
    assert packed == wanted
    check_runs(wheel, write)


def test_python_started_in_a_checkout(source):
    script = "import homcheck.recursion as it; print(it.__file__)"
    ran = subprocess.run([sys.executable, "-S", "-c", script], cwd=source, capture_output=True, text=True)
    assert ran.stdout == f"{source / 'recursion/__init__.py'}\n"


def test_from_a_git_url(source, write):
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for words in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "test"]:
        subprocess.run([*git, *words], check=True, capture_output=True)
    check_runs(f"git+{source.as_uri()}", write)


@pytest.mark.parametrize(
    ("system", "libc", "taken"),
    [
        ("linux", ("glibc", "2.34"), True),
        ("linux", ("glibc", "2.42.9000"), True),
        ("linux", ("glibc", "2.33"), False),
        ("linux", ("glibc", "2.5"), False),
        ("linux", ("", ""), False),
        ("darwin", ("", ""), True),
    ],
)
def test_ganak_is_required_only_where_its_wheels_load(system, libc, taken, monkeypatch):
    required = []
    with monkeypatch.context() as patch:
        patch.chdir(ROOT)
        patch.delenv("HOMCHECK_WITHOUT_GANAK", raising=False)
        patch.setattr("setuptools.setup", lambda install_requires: required.extend(install_requires))
        patch.setattr("platform.libc_ver", lambda: libc)
        patch.setattr(sys, "platform", system)
        runpy.run_path("setup.py")
    assert any(requirement.startswith("pyganak") for requirement in required) == taken


def test_the_workflow_in_the_docs_has_the_versions_that_our_own_runs_with():
    ours, shown = (
        dict(re.findall(r"uses: (\S+)@(\S+)", (ROOT / file).read_text()))
        for file in (".github/workflows/ci.yml", "docs/own-counter.md")
    )
    assert ours and ours.items() <= shown.items()
