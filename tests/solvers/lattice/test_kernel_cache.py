import shutil
from pathlib import Path

import numba
import pytest

from homcheck.solvers.lattice import compilation, kernel_cache


def successor(x: int) -> int:
    return x + 1


def is_loaded():
    compiled = compilation.kernel(successor)
    assert compiled(41) == 42
    return bool(compiled.stats.cache_hits)


@pytest.fixture
def entries(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    return lambda: list(tmp_path.glob("lattice/*"))


def test_a_damaged_entry_is_replaced(entries):
    assert [is_loaded(), is_loaded()] == [False, True]
    [path] = entries()
    whole = path.read_bytes()
    for damaged in b"", whole[: len(whole) // 2], whole[:-99] + bytes([whole[-99] ^ 1]) + whole[-98:]:
        path.write_bytes(damaged)
        assert [is_loaded(), is_loaded()] == [False, True]


@pytest.mark.parametrize("name", ["_SOURCE", "_VERSIONS"])
def test_an_entry_is_not_loaded_after_an_upgrade(name, entries, monkeypatch):
    assert not is_loaded()
    monkeypatch.setattr(kernel_cache, name, "another")
    assert not is_loaded()


def test_nothing_is_stored_once_the_source_has_changed_on_disk(entries, monkeypatch):
    monkeypatch.setattr(kernel_cache, "source_digest", lambda: "another")
    assert not is_loaded()
    assert not entries()


@pytest.mark.parametrize("method", ["_rebuild", "_reduce"])
def test_kernels_are_compiled_if_numba_drops_a_private_method(method, entries, monkeypatch):
    monkeypatch.delattr(numba.core.compiler.CompileResult, method)
    assert [is_loaded(), is_loaded()] == [False, False]


def test_kernels_are_compiled_if_no_folder_can_be_made(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    assert [is_loaded(), is_loaded()] == [False, False]


def test_kernels_of_one_name_in_two_folders_stay_apart(entries):
    def adder(module, step):
        def add(x: int) -> int:
            return x + step

        add.__module__ = module
        return compilation.kernel(add)

    for _ in "compiled", "loaded":
        assert [adder("zeta.kernel", 1)(0), adder("cubes.kernel", 2)(0)] == [1, 2]
    assert len(entries()) == 2


def test_the_digest_covers_subfolders_and_ignores_the_place(tmp_path):
    folder = Path(kernel_cache.__file__).parent
    copy = shutil.copytree(folder, tmp_path / "copy", ignore=shutil.ignore_patterns("__pycache__"))
    assert kernel_cache.source_digest(copy) == kernel_cache.source_digest(folder)
    (copy / "transfer" / "ordering" / "annealing.py").write_text("")
    assert kernel_cache.source_digest(copy) != kernel_cache.source_digest(folder)
