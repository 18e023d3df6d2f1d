"""Finished results in an SQLite file, for --resume."""

import contextlib
import fcntl
import hashlib
import json
import os
import sqlite3
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from homcheck.adapters.formats import flattened
from homcheck.adapters.identity import identity
from homcheck.adapters.registry import Engine
from homcheck.model import InputError, Problem
from homcheck.model.question import Count, Number, Question, Table
from homcheck.runner.task import Result, Task

FORMAT = 1
_APPLICATION = int.from_bytes(b"homc")
_CREATE = f"""
BEGIN IMMEDIATE;
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT};
CREATE TABLE IF NOT EXISTS results (key TEXT PRIMARY KEY, result TEXT NOT NULL, checksum TEXT NOT NULL)
    WITHOUT ROWID;
COMMIT;
"""
_START_ANEW = "It was left as it is; name another file to start anew."


def _hash(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


def _problem_key(problem: Problem) -> str:
    # Tables and domains are numbered by their first use, since one can be large and is usually shared.
    by_identity = {id(pair.rows): pair.rows for pair in problem.pairs}
    tables = {rows: number for number, rows in enumerate(dict.fromkeys(by_identity.values()))}
    numbers = {address: tables[rows] for address, rows in by_identity.items()}
    domains = {domain: number for number, domain in enumerate(dict.fromkeys(problem.domains))}
    return _hash(
        problem.target,
        problem.surjective,
        problem.covers,
        [[hex(domain) for domain in domains], [domains[domain] for domain in problem.domains]],
        [[hex(row) for row in rows] for rows in tables],
        [(first, second, numbers[id(rows)]) for first, second, rows in problem.pairs],
        None if problem.order is None else problem.order.covers,
        flattened(problem.formulas),
    )


def _question_key(question: Question) -> str:
    fields = {name: hex(v) if isinstance(v, int) else v for name, v in vars(question).items()}
    if isinstance(question, Count) and question.by is not None:
        fields["by"] = flattened([question.by])
    return _hash(type(question).__name__, fields)


def _written(result: Result) -> str:
    """Numbers are hexadecimal, since Python limits the length of decimal ones."""
    fields: list[object] = [result.status, None if result.count is None else hex(result.count)]
    fields += [result.seconds, result.reason]
    if result.table is not None:
        fields.append([[hex(k), hex(n.numerator), hex(n.denominator)] for k, n in result.table.items()])
    return json.dumps(fields)


def _read(text: str, engine: Engine) -> Result:
    def number(above: str, below: str) -> Number:
        return int(above, 16) if below == "0x1" else Fraction(int(above, 16), int(below, 16))

    status, count, seconds, reason, *rest = json.loads(text)
    table = Table((int(key, 16), number(*fraction)) for key, *fraction in rest[0]) if rest else None
    return Result(engine.name, engine.family, status, count and int(count, 16), seconds, reason, True, table)


@contextlib.contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """Keep other runs from opening or closing a results file here.

    The lock is on the folder, because closing any descriptor of the file would drop SQLite's own locks.
    """
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):  # some network file systems have no such locks
            stack.callback(os.close, descriptor := os.open(folder, os.O_RDONLY))
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield


class Store:
    def __init__(self, file: str) -> None:
        self._file, self._path = file, Path(file).resolve()
        self._identities: dict[Engine, list[str] | None] = {}
        with self._reporting(), contextlib.ExitStack() as failure:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with _alone_in(self._path.parent):
                fresh = not self._path.exists() or not self._path.stat().st_size
                if not fresh:
                    self._inspect(self._path)
                self._database = sqlite3.connect(self._path, timeout=60, isolation_level=None)
                failure.callback(self._database.close)
                if fresh:
                    self._database.executescript(_CREATE)
                self._database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
                # The first read makes the log, by which the next run sees that the file is in use.
                self._database.execute("SELECT 1 FROM results LIMIT 1").fetchall()
            failure.pop_all()

    @contextlib.contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            cause = f"the results file is damaged or cannot be used: {error}"
            raise InputError(cause, _START_ANEW, self._file) from None

    def _inspect(self, path: Path) -> None:
        # Read-only; and unless a killed run left its log, without creating SQLite's side files.
        mode = "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"
        with contextlib.closing(sqlite3.connect(f"{path.as_uri()}?{mode}", uri=True, timeout=60)) as database:
            (application,) = database.execute("PRAGMA application_id").fetchone()
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if application != _APPLICATION:
                raise InputError("this database is not a homcheck results file", _START_ANEW, self._file)
            if version > FORMAT:
                cause = f"the results file has format version {version}, newer than this homcheck's {FORMAT}"
                raise InputError(cause, f"Upgrade homcheck. {_START_ANEW}", self._file)
            if database.execute("PRAGMA quick_check").fetchone() != ("ok",):
                raise sqlite3.DatabaseError("it fails SQLite's integrity check")
            for key, result, checksum in database.execute("SELECT key, result, checksum FROM results"):
                if _hash(str(key), str(result)) != checksum:
                    raise sqlite3.DatabaseError("a result does not match its checksum")

    def _keys(self, task: Task) -> tuple[str, str] | None:
        """The key of an answer, which holds under any limits, and that of any other result."""
        if task.engine not in self._identities:
            self._identities[task.engine] = identity(task.engine, self._path.parent)
        if task.problem is None or (code := self._identities[task.engine]) is None:
            return None
        key = _hash(_problem_key(task.problem), _question_key(task.question), code)
        return key, _hash(key, task.timeout, task.memory, task.patient)

    def get(self, task: Task) -> Result | None:
        for key in self._keys(task) or ():
            with self._reporting():
                row = self._database.execute("SELECT result FROM results WHERE key = ?", [key]).fetchone()
            if row:
                return _read(row[0], task.engine)
        return None

    def put(self, task: Task, result: Result) -> None:
        # A crash or a missing library says nothing about the problem, so it is always tried again.
        lasting = result.status != "crashed" and not result.is_uninstalled
        if lasting and (keys := self._keys(task)):
            key, text = keys[result.count is None], _written(result)
            with self._reporting():
                self._database.execute("REPLACE INTO results VALUES (?, ?, ?)", [key, text, _hash(key, text)])

    def close(self) -> None:
        with _alone_in(self._path.parent):
            self._database.close()
