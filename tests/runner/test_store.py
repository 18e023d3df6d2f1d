import resource
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from threading import Barrier

import pytest

from homcheck.adapters.outside import command_engine
from homcheck.adapters.registry import BUILT_IN
from homcheck.model import InputError, Poset, Problem
from homcheck.model.question import Coefficients, Count, Polynomial, Symmetry, Table
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Value, ValueAt
from homcheck.runner.store import Store
from homcheck.runner.task import Result, Task

ENGINE = BUILT_IN[0]
PLAIN = Problem.unconstrained(Poset(range(2), ()))
TASK = Task(ENGINE, PLAIN, 60.0, 1 << 30)


def counted(count, table=None):
    return Result(ENGINE.name, ENGINE.family, "counted", count, table=table)


@pytest.fixture
def store(tmp_path):
    with closing(Store(str(tmp_path / "results.db"))) as store:
        yield store


def test_different_problems_and_questions_never_share_a_key(store):
    x, y = Value(0), Value(1)
    one, other = (Function((range(1, 4),), entries) for entries in [(0, 1, 1), (0, 0, 1)])
    terms = [
        *(0, 1, x, y, Lookup(one, (x,)), Lookup(other, (x,)), Lookup(one, (y,)), ValueAt(one, (x,))),
        *(
            Sum((1, 1), (x, y)),
            Sum((1, 2), (x, y)),
            Sum((1, 1), (x, y), 1),
            Logic("and", ()),
            Logic("or", ()),
        ),
        *(Compare("<", (x, y)), Compare("<", (y, x)), Compare("<=", (x, y))),
    ]
    orders = [Poset(range(3), covers) for covers in [(), [(0, 1), (0, 2)], [(1, 0), (1, 2)]]]
    problems = [
        PLAIN,
        *(replace(PLAIN, order=o) for o in orders),
        *(replace(PLAIN, formulas=(t,)) for t in terms),
    ]
    groups = [(Symmetry(image, mirrors),) for image in [(0, 1), (1, 0)] for mirrors in (False, True)]
    questions = [Polynomial(), Coefficients(0), Coefficients(1), *(Count(by=term) for term in terms)]
    questions += [Count(group, by) for group in groups for by in (None, x)]
    tasks = [*(replace(TASK, problem=p) for p in problems), *(replace(TASK, question=q) for q in questions)]
    for number, task in enumerate(tasks):
        store.put(task, counted(number))
    assert [store.get(task).count for task in tasks] == list(range(len(tasks)))


@pytest.mark.parametrize(
    "entries", [{}, {-3: 10**5000, 1 << 200: 2}, {1: Fraction(-1, 2), 2: Fraction(3, 2)}], ids=len
)
def test_a_table_comes_back_whole(entries, store):
    result = counted(int(sum(entries.values())), Table(entries))
    store.put(TASK, result)
    assert store.get(TASK) == replace(result, reused=True)


def test_an_added_engine_is_known_by_its_version_definition_and_folder(store):
    mine = replace(command_engine("mine=./count {json}", "/a"), version="1")
    store.put(replace(TASK, engine=mine), counted(9))
    changes = [{}, {"version": "2"}, {"version": ""}, {"folder": "/b"}, {"command": ("./other", "{json}")}]
    found = [store.get(replace(TASK, engine=replace(mine, **change))) for change in changes]
    assert [result and result.count for result in found] == [9, None, None, None, None]


def test_runs_that_start_together_share_a_new_file(tmp_path):
    def shard(file, barrier, number):
        barrier.wait()
        with closing(Store(file)) as store:
            store.put(replace(TASK, question=Coefficients(number)), counted(number))

    for attempt in range(10):
        file, barrier = str(tmp_path / f"{attempt}.db"), Barrier(4)
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(shard, [file] * 4, [barrier] * 4, range(4)))
        with closing(sqlite3.connect(file)) as database:
            assert database.execute("SELECT count(*) FROM results").fetchone() == (4,)


def test_a_full_disk_is_named_and_loses_no_earlier_result(store):
    store.put(TASK, counted(9))
    store._database.execute("PRAGMA max_page_count = 1")  # SQLite then fails as it does on a full disk
    with pytest.raises(InputError, match=r"its disk is full .* Make room"):
        store.put(replace(TASK, question=Polynomial()), counted(1 << 100_000))
    assert store.get(TASK).count == 9


def test_a_limit_on_the_size_of_files_is_not_called_damage(store):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    store.put(TASK, counted(9))
    resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, limits[1]))
    try:
        with pytest.raises(InputError, match=r"cannot be written .*ulimit -f"):
            store.put(TASK, counted(1 << 100_000))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert store.get(TASK).count == 9


def test_a_folder_is_not_called_damaged(tmp_path):
    with pytest.raises(InputError, match="cannot be used"):
        Store(str(tmp_path))


@pytest.mark.parametrize("still_open", [False, True])
def test_a_file_in_wal_mode_gets_each_result_too(still_open, tmp_path):
    """As an earlier release leaves it, or has it while it runs."""
    file, copy = tmp_path / "results.db", tmp_path / "copy.db"
    Store(str(file)).close()
    with closing(sqlite3.connect(file)) as earlier:
        earlier.executescript("PRAGMA journal_mode = WAL; SELECT * FROM results;")
        if not still_open:
            earlier.close()
        with closing(Store(str(file))) as store:
            store.put(TASK, counted(9))
            copy.write_bytes(file.read_bytes())
    with closing(Store(str(copy))) as store:
        assert store.get(TASK).count == 9
