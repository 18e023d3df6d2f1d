"""The cache of machine code: never stale, and never a reason to fail."""

import shutil
from pathlib import Path

import numba
import pytest

from homcheck.solvers.split import compiling


def double(number):
    return 2 * number


def loaded():
    """Whether a kernel that knows nothing of the earlier ones comes from the cache."""
    fresh = compiling.kernel(double)
    assert fresh(21) == 42
    return bool(fresh.stats.cache_hits)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[: len(b) // 2], lambda b: b[:900] + b"?" + b[901:]]
)
def test_a_damaged_entry_is_compiled_again(cache, damage):
    assert [loaded(), loaded()] == [False, True]
    (entry,) = cache.glob("split-*/*")
    entry.write_bytes(damage(entry.read_bytes()))
    assert [loaded(), loaded()] == [False, True]


def test_a_cache_that_cannot_be_written_is_done_without(cache):
    (cache / f"split-{compiling.fingerprint()}").write_text("a file in the way")
    assert [loaded(), loaded()] == [False, False]


def test_other_source_does_not_load_this_code(cache, monkeypatch):
    loaded()
    monkeypatch.setattr(compiling, "_SOURCE", "other")
    assert not loaded()


def test_the_key_follows_the_text_of_every_file_and_not_its_place(tmp_path):
    copy = shutil.copytree(Path(compiling.__file__).parent, tmp_path / "copy")
    seen = {compiling.fingerprint(copy)}
    assert seen == {compiling.fingerprint()}
    for path in copy.glob("*.py"):
        path.write_text(path.read_text() + "\n")
        assert compiling.fingerprint(copy) not in seen
        seen.add(compiling.fingerprint(copy))
