"""Finished results in an SQLite file, for --resume."""

import contextlib
import hashlib
import json
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from homcheck.adapters.identity import Identity
from homcheck.adapters.registry import Engine
from homcheck.model import InputError, Problem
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
    numbers = {identity: tables[rows] for identity, rows in by_identity.items()}
    domains = {domain: number for number, domain in enumerate(dict.fromkeys(problem.domains))}
    return _hash(
        problem.target,
        problem.surjective,
        problem.covers,
        [[hex(domain) for domain in domains], [domains[domain] for domain in problem.domains]],
        [[hex(row) for row in rows] for rows in tables],
        [(first, second, numbers[id(rows)]) for first, second, rows in problem.pairs],
    )


class Store:
    def __init__(self, file: str, remote: bool) -> None:
        """With `remote`, outside engines run on other machines, where we cannot see their code."""
        self._file, self._remote = file, remote
        self._identities: dict[Engine, Identity] = {}
        with self._reporting():
            path = Path(file).resolve()
            fresh = not path.exists() or not path.stat().st_size
            if not fresh:
                self._inspect(path)
            self._database = sqlite3.connect(path, timeout=60, isolation_level=None)
            if fresh:
                self._database.executescript(_CREATE)
            self._database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")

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

    def keeps(self, engine: Engine) -> bool:
        """Whether the engine's code is known, so that its results can be stored and reused."""
        if engine not in self._identities:
            self._identities[engine] = Identity(engine)
        return self._identities[engine].holds and not (engine.outside and self._remote)

    def _keys(self, task: Task) -> tuple[str, str] | None:
        """The key of a count, which holds under any limits, and that of any other result."""
        if task.problem is None or not self.keeps(task.engine):
            return None
        key = _hash(_problem_key(task.problem), task.engine.name, self._identities[task.engine].digest)
        return key, _hash(key, task.timeout, task.memory)

    def get(self, task: Task) -> Result | None:
        for key in self._keys(task) or ():
            with self._reporting():
                row = self._database.execute("SELECT result FROM results WHERE key = ?", [key]).fetchone()
            if row:
                status, count, seconds, reason = json.loads(row[0])
                engine = task.engine
                return Result(
                    engine.name, engine.family, status, count and int(count, 16), seconds, reason, True
                )
        return None

    def put(self, task: Task, result: Result) -> None:
        # A crash may have come from outside, so it is always tried again.
        if result.status != "crashed" and (keys := self._keys(task)):
            count = None if result.count is None else hex(result.count)
            key, text = keys[count is None], json.dumps([result.status, count, result.seconds, result.reason])
            with self._reporting():
                self._database.execute("REPLACE INTO results VALUES (?, ?, ?)", [key, text, _hash(key, text)])

    def close(self) -> None:
        self._database.close()
