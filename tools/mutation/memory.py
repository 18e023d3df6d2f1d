"""What one run leaves to the next. Tests are known by pytest's ids, and mutants by their names."""

import hashlib
import pickle
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from homcheck.files import write_atomically
from mutation.mutants import Line
from mutation.scope import ROOT


def digest(paths: Iterable[Path]) -> str:
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest()


def file_of(test: str) -> str:
    return test.partition("::")[0]


@dataclass
class Memory:
    source_digest: str
    test_digests: dict[str, str] = field(default_factory=dict)
    costs: dict[str, float] = field(default_factory=dict)
    """The CPU seconds of each usable test, while it was traced."""
    reach: dict[str, set[Line]] = field(default_factory=dict)
    """The lines that it ran."""
    imports: set[str] = field(default_factory=set)
    """The modules that tests import lazily."""
    killer: dict[str, str] = field(default_factory=dict)
    passed: dict[str, set[str]] = field(default_factory=dict)
    """The tests that a survivor has been through."""

    @classmethod
    def load(cls, path: Path, source_digest: str) -> "Memory":
        """An empty one unless it is about this very source, since an edit may undo any kill."""
        saved = pickle.loads(path.read_bytes()) if path.exists() else {}
        return cls(**saved) if saved.get("source_digest") == source_digest else cls(source_digest)

    def save(self, path: Path) -> None:
        write_atomically(str(path), pickle.dumps(vars(self)))

    def forget_changed(self, tests: Collection[str]) -> list[str]:
        """Drops what it knows of tests that are gone or edited, and returns the tests to be traced."""
        digests = {name: digest([ROOT / name]) for name in set(map(file_of, tests))}
        changed = [test for test in tests if self.test_digests.get(file_of(test)) != digests[file_of(test)]]
        stale = set(changed) | (self.costs.keys() - tests)
        self.test_digests = digests
        self.costs = {test: cost for test, cost in self.costs.items() if test not in stale}
        self.reach = {test: self.reach[test] for test in self.costs}
        self.passed = {mutant: passed - stale for mutant, passed in self.passed.items()}
        self.killer = {mutant: test for mutant, test in self.killer.items() if test in tests}
        return changed
