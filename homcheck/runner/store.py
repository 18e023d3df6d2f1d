"""Finished results in an SQLite file, for --resume.

Each result is committed to the file itself, so a copy of that one file holds all that had finished. In
SQLite's WAL mode, which earlier releases used, the latest would be in a second file.
"""

import contextlib
import fcntl
import hashlib
import json
import os
import sqlite3
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from homcheck.adapters.formats import flattened
from homcheck.adapters.identity import identity
from homcheck.adapters.registry import Engine
from homcheck.files import MAKE_ROOM, NO_ROOM
from homcheck.model import InputError, Problem
from homcheck.model.declines import Decline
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
_FULL = "the results file cannot grow, since its disk is full", MAKE_ROOM
_DAMAGED = "the results file is damaged", _START_ANEW
_FAULTS = {
    sqlite3.SQLITE_FULL: _FULL,
    sqlite3.SQLITE_IOERR: ("the results file cannot be written", "Check its disk, quota and `ulimit -f`."),
    sqlite3.SQLITE_BUSY: ("the results file is held by another program", "Close that, or name another file."),
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
    sqlite3.SQLITE_ERROR: _DAMAGED,  # as when its table is missing
}
"""The cause and the fix for SQLite's primary result codes."""
_UNUSABLE = "the results file cannot be used", "Check its path and its permissions."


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
    """Numbers are hexadecimal, since Python limits the length of decimal ones.

    What the first releases did not store stands in an object at the end of the list.
    """
    fields: list[object] = [result.status, None if result.count is None else hex(result.count)]
    fields += [result.seconds, result.reason]
    if result.table is not None:
        fields.append([[hex(k), hex(n.numerator), hex(n.denominator)] for k, n in result.table.items()])
    return json.dumps([*fields, {"decline": result.decline, "methods": result.methods}])


def _read(text: str, engine: Engine) -> Result:
    def number(above: str, below: str) -> Number:
        return int(above, 16) if below == "0x1" else Fraction(int(above, 16), int(below, 16))

    status, count, seconds, reason, *rest = json.loads(text)
    named = rest.pop() if rest and isinstance(rest[-1], dict) else {}
    table = Table((int(key, 16), number(*fraction)) for key, *fraction in rest[0]) if rest else None
    found = Result(engine.name, engine.family, status, count and int(count, 16), seconds, reason, True, table)
    decline = Decline(*named["decline"]) if named.get("decline") else None
    return replace(found, decline=decline, methods=tuple(named.get("methods", ())))


def _is_lasting(result: Result) -> bool:
    """A crash, a missing library or a failed allocation may be due to the machine, and is tried again."""
    if result.status == "out-of-memory":
        return result.stopped
    return result.status != "crashed" and not result.is_uninstalled


@contextlib.contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """Keep other runs from opening a results file here.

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
                self._database = sqlite3.connect(self._path, timeout=60, isolation_level=None)
                failure.callback(self._database.close)
                if self._pragma("page_count"):
                    self._inspect()
                    self._leave_wal_mode()
                else:
                    self._database.executescript(_CREATE)
            failure.pop_all()

    @contextlib.contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            if isinstance(error, OSError):
                cause, fix = _FULL if error.errno in NO_ROOM else _UNUSABLE
            else:
                cause, fix = _FAULTS.get(
                    getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF, _UNUSABLE
                )
            raise InputError(f"{cause} ({error})", fix, self._file) from None

    def _pragma(self, text: str) -> object:
        return self._database.execute(f"PRAGMA {text}").fetchall()[0][0]

    def _inspect(self) -> None:
        if self._pragma("application_id") != _APPLICATION:
            raise InputError("this database is not a homcheck results file", _START_ANEW, self._file)
        if isinstance(version := self._pragma("user_version"), int) and version > FORMAT:
            cause = f"the results file has format version {version}, newer than this homcheck's {FORMAT}"
            raise InputError(cause, f"Upgrade homcheck. {_START_ANEW}", self._file)
        if self._pragma("quick_check") != "ok":
            raise sqlite3.DatabaseError("it fails SQLite's integrity check")
        for key, result, checksum in self._database.execute("SELECT key, result, checksum FROM results"):
            if _hash(str(key), str(result)) != checksum:
                raise sqlite3.DatabaseError("a result does not match its checksum")

    def _leave_wal_mode(self) -> None:
        try:
            self._pragma("journal_mode = DELETE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            # An earlier release has the file open, so the log stays, and is copied back after each result.
            self._pragma("wal_autocheckpoint = 1")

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
        if _is_lasting(result) and (keys := self._keys(task)):
            key, text = keys[result.count is None], _written(result)
            with self._reporting():
                self._database.execute("REPLACE INTO results VALUES (?, ?, ?)", [key, text, _hash(key, text)])

    def close(self) -> None:
        self._database.close()
