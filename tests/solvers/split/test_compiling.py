"""The cache of machine code: never stale, and never a reason to fail."""

import shutil
from pathlib import Path

import numba
import pytest

from homcheck.solvers import split
from homcheck.solvers.split.machine import compiling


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


def test_kernels_of_one_name_in_different_modules_have_their_own_entries(cache):
    for _ in "compiled", "loaded":
        for factor in 2, 3:
            names = {"__name__": f"method{factor}.kernel"}
            exec(f"def scaled(number): return {factor} * number", names)
            assert compiling.kernel(names["scaled"])(7) == 7 * factor
    assert len(list(cache.glob("split-*/*"))) == 2


def test_the_key_follows_the_text_of_every_file_and_not_the_place_of_the_family(tmp_path):
    copy = shutil.copytree(Path(split.__file__).parent, tmp_path / "copy")
    seen = {compiling.fingerprint(copy)}
    assert seen == {compiling.fingerprint()}
    files = list(copy.rglob("*.py"))
    assert {copy / "engine.py", copy / "search/kernel.py", copy / "machine/words.py"} <= set(files)
    for path in files:
        path.write_text(path.read_text() + "\n")
        assert compiling.fingerprint(copy) not in seen
        seen.add(compiling.fingerprint(copy))


def test_the_key_tells_equal_names_in_different_folders_apart(tmp_path):
    layouts = [{"a": "1"}, {"b": "1"}, {"": "1"}, {"a": "1", "b": "2"}, {"a": "2", "b": "1"}]
    for number, layout in enumerate(layouts):
        for folder, text in layout.items():
            (tmp_path / str(number) / folder).mkdir(parents=True)
            (tmp_path / str(number) / folder / "kernel.py").write_text(text)
    assert len(set(map(compiling.fingerprint, tmp_path.iterdir()))) == len(layouts)
