"""Compiled kernels never round, and their cache is never stale and never a reason to fail."""

import shutil
from pathlib import Path

import numba
import numpy as np
import pytest

from homcheck import kernels
from homcheck.model import Unsupported
from homcheck.solvers.lattice import compilation as lattice
from homcheck.solvers.split.machine import compiling as split

each_family = pytest.mark.parametrize("family", [lattice, split], ids=["lattice", "split"])


def successor(x: int) -> int:
    return x + 1


def mixed_sum(signed: lattice.Integers, unsigned: lattice.Words) -> None:
    unsigned[0] = unsigned[0] + signed[0] * 1.0


def is_loaded(family=split):
    """Whether a kernel that knows nothing of the earlier ones comes from the cache."""
    fresh = family.kernel(successor)
    assert fresh(41) == 42
    return bool(fresh.stats.cache_hits)


@pytest.fixture(autouse=True)
def entries(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    return lambda: list(tmp_path.glob("cache/*/*"))


@each_family
def test_a_kernel_that_would_round_is_refused_and_not_stored(family, entries):
    word = np.array([2**60 + 1], np.uint64)
    family.estimating_kernel(mixed_sum)(np.array([0]), word)
    assert (word[0], len(entries())) == (2**60, 1)
    with pytest.raises(TypeError, match=r"turns an integer into a float in .*mixed_sum"):
        family.kernel(mixed_sum)(np.array([0]), word)
    assert len(entries()) == 1


def test_rounding_in_a_subroutine_is_refused_at_every_call():
    inner = split.subroutine(mixed_sum)
    outer = split.kernel(lambda signed, unsigned: inner(signed, unsigned))
    for _ in range(2):
        with pytest.raises(TypeError, match="into a float"):
            outer(np.array([0]), np.array([1], np.uint64))


@each_family
def test_kernels_are_declined_where_numba_is_switched_off(family, monkeypatch):
    monkeypatch.setattr(numba.config, "DISABLE_JIT", 1)
    with pytest.raises(Unsupported, match="Unset NUMBA_DISABLE_JIT"):
        family.kernel(successor)


@each_family
def test_a_damaged_entry_is_replaced(family, entries):
    assert [is_loaded(family), is_loaded(family)] == [False, True]
    [path] = entries()
    whole = path.read_bytes()
    for damaged in b"", whole[: len(whole) // 2], whole[:-99] + bytes([whole[-99] ^ 1]) + whole[-98:]:
        path.write_bytes(damaged)
        assert [is_loaded(family), is_loaded(family)] == [False, True]


@pytest.mark.parametrize(("owner", "name"), [(split._KERNELS, "digest"), (kernels, "_VERSIONS")])
def test_an_entry_is_not_loaded_after_an_upgrade(owner, name, monkeypatch):
    assert not is_loaded()
    monkeypatch.setattr(owner, name, "another")
    assert not is_loaded()


def test_nothing_is_stored_once_the_source_has_changed_on_disk(entries, monkeypatch):
    monkeypatch.setattr(kernels, "source_digest", lambda folder: "another")
    assert not is_loaded()
    assert not entries()


@pytest.mark.parametrize("method", ["_rebuild", "_reduce"])
def test_kernels_are_compiled_if_numba_drops_a_private_method(method, monkeypatch):
    monkeypatch.delattr(numba.core.compiler.CompileResult, method)
    assert [is_loaded(), is_loaded()] == [False, False]


def test_kernels_are_compiled_if_no_folder_can_be_made(tmp_path):
    (tmp_path / "cache").touch()
    assert [is_loaded(), is_loaded()] == [False, False]


def test_kernels_of_one_name_in_two_modules_stay_apart(entries):
    def adder(module, step):
        def add(x):
            return x + step

        add.__module__ = module
        return split.kernel(add)

    for _ in "compiled", "loaded":
        assert [adder("zeta.kernel", 1)(0), adder("cubes.kernel", 2)(0)] == [1, 2]
    assert len(entries()) == 2


def test_each_type_of_argument_has_its_own_entry(entries):
    for _ in "compiled", "loaded":
        assert [split.kernel(successor)(x) for x in (1, 1.5)] == [2, 2.5]
    assert len(entries()) == 2


@pytest.mark.parametrize(
    ("family", "inlined"), [(lattice, "transfer/ordering/annealing.py"), (split, "machine/words.py")]
)
def test_the_digest_follows_every_file_that_may_be_inlined_and_not_the_place(family, inlined, tmp_path):
    own = family._KERNELS
    copy = shutil.copytree(own.folder, tmp_path / "copy", ignore=shutil.ignore_patterns("__pycache__"))
    seen, files = [kernels.source_digest(copy)], list(copy.rglob("*.py"))
    assert seen == [own.digest] and {copy / "engine.py", copy / inlined} <= set(files)
    for path in files:
        path.write_text(path.read_text() + "\n")
        seen.append(kernels.source_digest(copy))
    assert len(set(seen)) == len(seen)


def test_the_digest_follows_the_options_of_the_compiler(tmp_path, monkeypatch):
    (changed := tmp_path / "kernels.py").write_text(Path(kernels.__file__).read_text() + "\n")
    monkeypatch.setattr(kernels, "__file__", str(changed))
    assert kernels.source_digest(split._KERNELS.folder) != split._KERNELS.digest


def test_the_digest_tells_equal_names_in_different_folders_apart(tmp_path):
    layouts = [{"a": "1"}, {"b": "1"}, {"": "1"}, {"a": "1", "b": "2"}, {"a": "2", "b": "1"}]
    for number, layout in enumerate(layouts):
        for folder, text in layout.items():
            (tmp_path / str(number) / folder).mkdir(parents=True)
            (tmp_path / str(number) / folder / "kernel.py").write_text(text)
    assert len(set(map(kernels.source_digest, tmp_path.iterdir()))) == len(layouts)
