"""The code that is mutated, and the tests that may kill its mutants."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = [
    "homcheck/model",
    "homcheck/builders",
    "homcheck/notation",
    "homcheck/casefiles",
    "homcheck/posetfiles",
    "homcheck/questions",
    "homcheck/runner/verdict.py",
    "homcheck/runner/gate.py",
]
TESTS = [
    "tests/model",
    "tests/builders",
    "tests/notation",
    "tests/casefiles",
    "tests/posetfiles",
    "tests/questions",
    "tests/runner/test_verdict.py",
    "tests/runner/test_gate.py",
    "tests/runner/test_comparisons.py",
    "tests/cli/commands/test_show.py",
    "tests/cli/test_input_warnings.py",
    "tests/debugging/test_misreadings.py",
]


def source_files() -> list[Path]:
    return [path for name in SOURCES for path in _files(name, "*.py")]


def test_files() -> list[Path]:
    return [path for name in TESTS for path in _files(name, "test_*.py")]


def _files(name: str, pattern: str) -> list[Path]:
    """A score would still be printed for whatever is left, so a path that has moved is an error."""
    path = ROOT / name
    if files := [path] if path.is_file() else sorted(path.rglob(pattern)):
        return files
    raise FileNotFoundError(f"{name} is missing or holds no {pattern}. Correct tools/mutation/scope.py.")
