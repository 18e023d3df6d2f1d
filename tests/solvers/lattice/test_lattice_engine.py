"""The engine as a whole: against brute force, proven formulas and published counts."""

import math
import os
import random
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from oracle import all_posets, brute_force, pair, random_poset, random_problem

from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.notation import parse_poset, parse_problem
from homcheck.solvers.lattice import compilation, costs, engine
from homcheck.solvers.lattice.engine import count, order_values


@pytest.fixture(params=[1.0, 0.0], ids=["plain", "compiled"])
def both_paths(request, monkeypatch):
    monkeypatch.setattr(costs, "_PLAIN_SECONDS", request.param)
    monkeypatch.setattr(costs, "_PLAIN_SECONDS_AFTER_IMPORT", request.param)


def counted(poset, target=3, *where):
    return count(parse_problem(poset, target, where), Budget())


def plane_partitions(a, b, c):
    """MacMahon's formula."""
    return math.prod(Fraction(i + j + c + 1, i + j + 1) for i, j in product(range(a), range(b)))


@pytest.mark.parametrize("surjective", [False, True])
def test_all_posets_up_to_five_points(both_paths, surjective):
    for size, target in product(range(6), range(5)):
        for poset in all_posets(size):
            problem = replace(Problem.unconstrained(poset, target), surjective=surjective)
            assert count(problem, Budget()) == brute_force(problem)


def test_random_problems(both_paths):
    for seed in range(1200):
        problem = random_problem(seed)
        assert count(problem, Budget()) == brute_force(problem), seed


def test_surjections_without_inclusion_and_exclusion(both_paths, monkeypatch):
    monkeypatch.setattr(engine, "_MOST_OMISSIONS", 0)
    for seed in range(400):
        problem = replace(random_problem(seed), surjective=True)
        assert count(problem, Budget()) == brute_force(problem), seed


def test_strict_maps_with_other_constraints():
    for seed in range(400):
        problem = random_problem(seed, most_points=5, most_target=5)
        strict = tuple(pair(x, y, problem.target, lambda a, b: a < b) for x, y in problem.covers)
        for pairs in strict, strict + problem.pairs:
            changed = replace(problem, pairs=pairs)
            assert count(changed, Budget()) == brute_force(changed), seed
    assert counted("C2", 5, "strict", "xi(1) = xi(2)") == 0


def test_order_values(both_paths):
    for poset in (poset for size in range(6) for poset in all_posets(size)):
        expected = [brute_force(Problem.unconstrained(poset, m)) for m in range(poset.size + 1)]
        assert order_values(poset, Budget()) == expected


def test_order_values_of_a_poset_whose_own_lattice_is_too_large():
    size = 64
    values = order_values(parse_poset(f"Fence({size})"), Budget())
    for target in (1, 2, 31, size):
        ways = [1] * target
        for _ in range(size - 1):
            ways = [sum(ways[: target - v]) for v in range(target)]
        assert values[target] == sum(ways)


def test_targets_past_the_size():
    for seed in range(40):
        problem = Problem.unconstrained(random_poset(random.Random(seed), 4), 5 + seed % 4)
        assert count(problem, Budget()) == brute_force(problem)
    assert counted("C3 x C4", 10_000) == plane_partitions(3, 4, 9_999)
    assert counted("C5000", 5000) == math.comb(9999, 5000)
    assert counted("A200 + C2", 50) == 50**200 * 1275


@pytest.mark.parametrize(("a", "b", "c"), [(12, 12, 2), (7, 7, 7), (2, 300, 9), (8, 8, 30), (4, 60, 40)])
def test_plane_partitions_across_the_word_sizes(a, b, c):
    assert counted(f"C{a} x C{b}", c + 1) == plane_partitions(a, b, c)


@pytest.mark.parametrize(
    ("poset", "target", "where", "expected"),
    [
        ("C3^3", 3, [], 211250),  # a Campo 2021, as the next two
        ("C3^3", 3, ["surjective"], 208313),
        ("C3^3", 3, ["xi(i,i,i) = i"], 116211),
        ("H(C2, C30)", 3, [], math.comb(61, 30)),
        ("B5", 3, [], 7828354),  # A000372, as the next
        ("B6", 3, [], 2414682040998),
        ("C3^3", 14, [], 855242362045150398),  # A056937
        ("B5", 32, ["surjective"], 14807804035657359360),  # A046873
        ("Tamari(6)", 2, [], 138832442543),  # A358562
        ("C9^3", 2, ["symmetric"], 3803648),  # A005157
        ("C9^2", 9, ["xi(i,i) = i"], 2**72),  # A053763
        ("C4 x C5", 15, ["strict"], plane_partitions(4, 5, 7)),
        ("B6", 2, ["xi(a,b,c,d,e,g) + xi(3-a,3-b,3-c,3-d,3-e,3-g) = 3"], 2646),  # A001206
        ("B8", 2, ["xi(a,b,c,d,e,g,h,i) + xi(3-a,3-b,3-c,3-d,3-e,3-g,3-h,3-i) = 3"], 229809982112),
        (  # A367432
            "C8^2",
            8,
            ["symmetric", "xi(1,1) = 1", "xi(8,8) = 8", "xi(i+1,j) - xi(i,j) <= 1"],
            28134464,
        ),
    ],
)
def test_published_counts(poset, target, where, expected):
    assert counted(poset, target, *where) == expected


def test_points_in_any_order():
    rng, poset = random.Random(0), parse_poset("C4 x C4 x C5")
    number = rng.sample(range(poset.size), poset.size)
    covers = rng.sample([(number[x], number[y]) for x, y in poset.covers], len(poset.covers))
    shuffled = Problem.unconstrained(Poset(range(poset.size), tuple(covers)))
    assert count(shuffled, Budget()) == counted("C2 x C4 x C4", 6)


@pytest.mark.parametrize(("poset", "target"), [("C10^3", 3), ("B8", 3), ("C20^2", 20), ("H(C3, C20)", 9)])
def test_declines_what_is_far_too_large(poset, target):
    with pytest.raises((MemoryError, Unsupported), match=r"too large .* by a factor of"):
        count(parse_problem(poset, target), Budget(seconds=5))


def test_declines_for_the_budget_it_is_given():
    with pytest.raises(MemoryError, match="20 MB"):
        count(parse_problem("C6^3"), Budget(memory=20 << 20))
    with pytest.raises(Unsupported, match=r"0\.001 s"):
        count(parse_problem("C6^3"), Budget(seconds=0.001))


def run_python(script, **environment):
    prelude = "import sys\nfrom homcheck.model import Budget\nfrom homcheck.notation import parse_problem\n"
    command = [sys.executable, "-c", prelude + script]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=True)


def test_small_problems_import_neither_numpy_nor_numba():
    script = """
from homcheck.solvers.lattice.engine import count
for poset, *where in [["C3^3"], ["C3^3", "surjective", "xi(i,i,i) = i"], ["C3^2", "xi(1,2) != xi(2,1)"]]:
    count(parse_problem(poset, 3, where), Budget())
print([name for name in ("numpy", "numba") if name in sys.modules])
"""
    assert run_python(script).stdout == "[]\n"


KERNEL = """
from homcheck.solvers.lattice import compilation
compilation._SOURCE += "{edit}"
@compilation.kernel
def successor(x: int) -> int:
    return x + 1
print(successor(41), sum(successor.stats.cache_hits.values()))
"""


def test_the_cache_is_used_only_if_whole_and_of_this_source(tmp_path, monkeypatch, capsys):
    def loads(edit=""):
        monkeypatch.setattr(compilation, "_SOURCE", "source")
        exec(KERNEL.format(edit=edit), {"__name__": "sample"})
        result, hits = capsys.readouterr().out.split()
        assert result == "42"
        return hits == "1"

    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert [loads(), loads()] == [False, True]
    [path] = (tmp_path / "lattice").iterdir()
    whole = path.read_bytes()
    for damaged in b"", whole[: len(whole) // 2], whole[:-99] + bytes([whole[-99] ^ 1]) + whole[-98:]:
        path.write_bytes(damaged)
        assert [loads(), loads()] == [False, True]
    assert not loads("edited")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(path))  # no folder can be made there
    assert [loads(), loads()] == [False, False]


def test_the_cache_is_named_by_content_and_not_by_place(tmp_path):
    folder = Path(compilation.__file__).parent
    copy = shutil.copytree(folder, tmp_path / "copy", ignore=shutil.ignore_patterns("__pycache__"))
    assert compilation.source_digest(copy) == compilation.source_digest(folder)
    (copy / "transfer" / "ordering" / "annealing.py").write_text("")
    assert compilation.source_digest(copy) != compilation.source_digest(folder)


def test_small_cubes_compile_nothing():
    script = """
from homcheck.solvers.lattice.engine import count
print(count(parse_problem("B6", 3), Budget()), "numba" in sys.modules)
"""
    assert run_python(script).stdout == "2414682040998 False\n"


def test_no_algorithm_of_the_model_is_used():
    shared = r"\.(generated|linear_extension|below|above|at_most|accepts|named)\b"
    shared += r"|value_of|poset\.levels|homcheck\.builders"
    for path in Path(engine.__file__).parent.rglob("*.py"):
        assert not re.search(shared, path.read_text(encoding="utf-8")), path.name
