import csv
import io
import itertools
import json
import math
import random
import subprocess
import tracemalloc
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from oracle import all_maps, brute_force, pair, random_poset

import homcheck as api
from homcheck.listing import coupling, enumeration, streams, unranking
from homcheck.model import Problem
from homcheck.notation import parse_poset, parse_problem
from homcheck.probing.probes import sample_maps


def random_problem(seed):
    rng = random.Random(seed)
    problem = Problem.unconstrained(random_poset(rng, rng.randint(0, 5)), rng.randint(0, 5))
    for _ in range(rng.randint(0, 2) if problem.size else 0):
        problem = problem.restricted(rng.randrange(problem.size), rng.choice([0b110, ~2, 0b1010, ~4]))
    if problem.size > 1 and rng.random() < 0.2:
        problem = replace(problem, pairs=(pair(0, 1, problem.target, lambda a, b: a != b),))
    return replace(problem, surjective=rng.random() < 0.4)


def rows(blocks):
    return [tuple(values) for block in blocks for values in block.tolist()]


@pytest.mark.parametrize("seeds", [range(100), range(100, 200)])
def test_every_map_comes_once(seeds, monkeypatch):
    monkeypatch.setattr(enumeration, "_BLOCK_ENTRIES", 16)
    for problem in map(random_problem, seeds):
        assert sorted(rows(enumeration.blocks(problem))) == list(all_maps(problem))


def test_every_place_holds_another_map(monkeypatch):
    monkeypatch.setattr(unranking, "_LISTED_FOR_EACH", 0)
    for problem in map(random_problem, range(40)):
        size = brute_force(problem)
        found = unranking.unranked(problem, size, range(size), lambda parts: list(map(brute_force, parts)))
        assert sorted(map(tuple, found)) == list(all_maps(problem))


def looks_uniform(samples, maps):
    """Pearson's statistic is within four standard deviations of its mean."""
    tally, mean = Counter(samples), len(samples) / len(maps)
    assert set(tally) <= set(maps)
    statistic = sum((tally[xi] - mean) ** 2 / mean for xi in maps)
    return statistic < len(maps) + 4 * math.sqrt(2 * len(maps))


@pytest.mark.parametrize(
    ("poset", "target", "where"), [("N", 3, []), ("B3", 2, []), ("V", 4, ["xi(left) < 3"]), ("C2", 9, [])]
)
def test_coupling_is_uniform(poset, target, where, monkeypatch):
    monkeypatch.setattr(coupling, "_WINDOW", 4)
    problem = parse_problem(poset, target, where)
    chain = coupling.Coupling(problem, *enumeration.bounds_of(problem))
    assert looks_uniform(rows(chain.samples(20_000, random.Random(1))), list(all_maps(problem)))


def test_a_biased_sampler_fails_that_test():
    problem = parse_problem("N")
    biased = [tuple(values) for values, _ in sample_maps(problem, random.Random(1), 3000)]
    assert not looks_uniform(biased, list(all_maps(problem)))


@pytest.mark.parametrize(
    ("poset", "target", "where"),
    [("N", "V", []), ("C3^2", 3, ["associative"]), ("C2 x C3", 6, ["surjective"])],
)
def test_samples_under_any_constraints_are_uniform(poset, target, where):
    every = [tuple(xi.values()) for xi in api.maps(poset, target, where)]
    drawn = api.sample(poset, target, where, n=3000, seed=5)
    assert looks_uniform([tuple(xi.values()) for xi in drawn], every)


def test_a_seed_repeats_whatever_the_engines(homcheck):
    words = "sample", "C4^2", "--where", "symmetric", "-n", 3, "--seed"
    drawn = homcheck(*words, 7).out
    assert drawn.count("\n") == 3 and drawn != homcheck(*words, 8).out
    assert drawn == homcheck(*words, 7, "--engines", "split,recursion").out


@pytest.mark.parametrize("where", [(), "xi(left) != xi(right)"])
def test_a_limit_gives_the_start_of_the_list(where):
    every = list(itertools.islice(api.maps("V", 3, where), 7))
    assert [list(api.maps("V", 3, where, limit=limit)) for limit in range(8)] == [every[:n] for n in range(8)]


def test_formats(homcheck):
    words = "list", "C2", "--target", "V", "--limit", 2
    assert homcheck(*words).out == "1=bottom 2=bottom\n1=bottom 2=left\n"
    assert homcheck(*words, "--format", "csv").out == "1,2\nbottom,bottom\nbottom,left\n"
    listed = json.loads(homcheck("list", "C2", "--target", 2, "--format", "json").out)
    assert listed == [{"1": 1, "2": 1}, {"1": 1, "2": 2}, {"1": 2, "2": 2}]
    assert json.loads(homcheck("list", "C2", "--target", 0, "--format", "json").out) == []


def test_labels_stay_text(homcheck, write):
    write("a.yaml", """cases: [{name: a, target: 1, poset: {elements: ["=1+1", "a,b", "100%s"]}}]""")
    table = list(csv.reader(io.StringIO(homcheck("list", "a.yaml", "--format", "csv").out)))
    assert table == [["'=1+1", "a,b", "100%s"], ["1", "1", "1"]]
    assert homcheck("list", "a.yaml").out == '"=1+1"=1 a,b=1 100%s=1\n'


def test_a_list_begins_at_once_and_ends_quietly(write):
    ran = subprocess.run(
        "set -o pipefail; homcheck list B8 | head -1", shell=True, executable="bash", capture_output=True
    )
    assert (ran.returncode, ran.stdout.count(b"=1"), ran.stderr) == (0, 256, b"")


def test_a_wrong_or_missing_map_fails(homcheck, monkeypatch):
    monkeypatch.setattr(streams, "blocks", lambda problem: iter([np.array([[2, 1]])]))
    assert homcheck("list", "C2")[:2] == (1, "")
    assert homcheck("list", "A2", "--where", "xi(1) = 1")[:2] == (1, "")
    assert "1 maps were listed, and the engines count 9" in homcheck("list", "A2").err


def test_engines_are_checked(homcheck, write):
    write("mine.py", "def count(problem): return 7")
    for command in ["list", "--limit", 1], ["sample"]:
        assert homcheck(*command, "C2", "--function", "mine=mine:count")[:2] == (1, "")
        assert homcheck(*command, "C2", "--engines", "split")[:2] == (3, "")
    assert homcheck("sample", "C2", "--target", 1, "--where", "strict").code == 2


def test_the_iterator_is_lazy():
    assert len(list(itertools.islice(api.maps("B8"), 3))) == 3


@pytest.mark.parametrize("poset", ["dual(N)", "B3", "Crown(3)", "C1"])
def test_a_large_poset_is_listed_in_the_order_of_a_small_one(poset, monkeypatch):
    free = Problem.unconstrained(parse_poset(poset), 4)
    for problem in free, free.restricted(0, 0b1100), free.restricted(0, 0b10000):
        by_layers = rows(enumeration.blocks(problem))
        with monkeypatch.context() as patch:
            patch.setattr(enumeration, "_MOST_LAYERS", 0)
            assert rows(enumeration.blocks(problem)) == by_layers


@pytest.mark.parametrize("where", [[], ["xi(1) != 2"], ["surjective", "xi(1500) = 2"]])
def test_the_first_map_takes_linear_memory(where):
    problem = parse_problem("C3000", 3, where)
    tracemalloc.start()
    try:
        first, peak = next(enumeration.blocks(problem)), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert problem.accepts(first[0].tolist()) and peak < 1500 * problem.size
