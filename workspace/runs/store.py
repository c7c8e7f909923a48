"""The table of runs: what was asked, by whom, on which data, and how far it has got."""

import secrets
import sqlite3
import time
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from engine.errors import InputError
from engine.stock import Stock
from workspace import identity
from workspace.cache import fingerprint
from workspace.database import reading, writing
from workspace.processes import is_alive

# A worker is taken to be dead after the first silence if its process is gone, and else the second.
GONE_SECONDS, SILENCE_SECONDS = 2, 60


class State(StrEnum):
    """Where a run stands. The last three are final."""

    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    CANCELLED = "cancelled"
    FAILED = "failed"


@dataclass(frozen=True)
class Run:
    """A row of the table. `request` is JSON, whose form depends on `kind`."""

    id: str
    kind: str
    title: str
    request: str
    state: State
    # Why a run failed; or, a line each, the stocks that a finished run left out.
    message: str
    version: str
    done: int
    total: int
    cached: int
    attempt: int
    created: float
    heartbeat: float
    owner: str
    # Equal for runs of one kind, request and data.
    fingerprint: str
    deleted: float | None
    long: bool
    crashes: int
    # The worker's process, and when that started, since process numbers are reused.
    pid: int
    pid_started: float

    @property
    def active(self) -> bool:
        """Whether there is still work to do."""
        return self.state in (State.QUEUED, State.RUNNING)

    @property
    def computing(self) -> bool:
        """Whether a worker is at it now."""
        silence = time.time() - self.heartbeat
        if self.state is not State.RUNNING or silence > SILENCE_SECONDS:
            return False
        return silence < GONE_SECONDS or not self.pid or is_alive(self.pid, self.pid_started)


def create(kind: str, title: str, request: str, stocks: Mapping[str, Stock]) -> str:
    """Queue a run with its own copy of the stocks, given by id, and return the run's id."""
    records = [(key, stock.name, stock.model_dump_json()) for key, stock in stocks.items()]
    digest = fingerprint(kind, request, *(record for _, _, record in records))
    with writing() as database:
        run_id = _insert(database, kind, title, request, digest)
        rows = ((run_id, position, *each) for position, each in enumerate(records))
        database.executemany("INSERT INTO run_stocks VALUES (?, ?, ?, ?, ?)", rows)
    return run_id


def repeat(run_id: str) -> str:
    """Queue a run again, on the data that it had, and return the new run's id."""
    with writing() as database:
        run = row(database, run_id)
        new_id = _insert(database, run.kind, run.title, run.request, run.fingerprint)
        database.execute(
            "INSERT INTO run_stocks SELECT ?, position, stock_id, name, record FROM run_stocks "
            "WHERE run_id = ?",
            (new_id, run_id),
        )
    return new_id


def get(run_id: str, kind: str = "") -> Run:
    """The run with this id, or an `InputError` if there is none, or none of that `kind`."""
    with reading() as database:
        run = row(database, run_id)
    if run.deleted:
        raise InputError(f"Run {run_id} was deleted. It can be restored on the Runs page.")
    if kind and run.kind != kind:
        raise InputError(f"Run {run_id} belongs to the {run.kind} page.")
    return run


def recent(
    kind: str | None = None, stock_id: str | None = None, limit: int = 12, deleted: bool = False
) -> list[Run]:
    """The latest runs, or only those of a kind or that include a stock."""
    with reading() as database:
        rows = database.execute(
            "SELECT * FROM runs WHERE kind = coalesce(:kind, kind) "
            "AND (deleted NOT NULL) = :deleted "
            "AND (:stock IS NULL OR id IN (SELECT run_id FROM run_stocks WHERE stock_id = :stock)) "
            "ORDER BY deleted DESC, created DESC LIMIT :limit",
            {"kind": kind, "stock": stock_id, "limit": limit, "deleted": deleted},
        )
        return [_run(each) for each in rows]


def stock_names(run_id: str) -> dict[str, str]:
    """The names that the run's stocks had when it was made, by id."""
    with reading() as database:
        query = "SELECT stock_id, name FROM run_stocks WHERE run_id = ? ORDER BY position"
        return dict(database.execute(query, (run_id,)).fetchall())


def snapshot(run_id: str, stock_id: str | None = None) -> list[Stock]:
    """The run's stocks, or just one of them, as they were when it was made."""
    with reading() as database:
        rows = database.execute(
            "SELECT record FROM run_stocks WHERE run_id = ? AND stock_id = coalesce(?, stock_id) "
            "ORDER BY position",
            (run_id, stock_id),
        ).fetchall()
    return [Stock.model_validate_json(each["record"]) for each in rows]


def rename(run_id: str, title: str) -> None:
    """Give a run a name of the user's own."""
    if not title.strip():
        raise InputError("A run needs a name.")
    with writing() as database:
        change(database, row(database, run_id).id, title=" ".join(title.split()))


def cancel(run_id: str) -> None:
    """Stop a run. Its finished units stay in the cache."""
    with writing() as database:
        if row(database, run_id).active:
            change(database, run_id, state=State.CANCELLED)


def delete(run_id: str) -> None:
    """Stop a run and take it off the lists. `restore` brings it back."""
    cancel(run_id)
    with writing() as database:
        change(database, run_id, deleted=time.time())


def restore(run_id: str) -> None:
    """Bring back a deleted run, with its result."""
    with writing() as database:
        change(database, row(database, run_id).id, deleted=None)


def active(database: sqlite3.Connection) -> list[Run]:
    """Within a transaction: the runs with work to do, oldest first."""
    query = "SELECT * FROM runs WHERE state IN (?, ?) ORDER BY created"
    return [_run(each) for each in database.execute(query, (State.QUEUED, State.RUNNING))]


def find(database: sqlite3.Connection, run_id: str) -> Run | None:
    """Within a transaction: the run, if there is one."""
    found = database.execute("SELECT * FROM runs WHERE id = ?", (run_id,)).fetchone()
    return _run(found) if found else None


def row(database: sqlite3.Connection, run_id: str) -> Run:
    """Within a transaction: the run, or an `InputError`."""
    if run := find(database, run_id):
        return run
    raise InputError(f"There is no run {run_id!r} in this workspace.")


def change(database: sqlite3.Connection, run_id: str, **columns: str | float | None) -> None:
    """Within a transaction: set columns, and the heartbeat."""
    columns["heartbeat"] = time.time()
    assignments = ", ".join(f"{column} = :{column}" for column in columns)
    database.execute(f"UPDATE runs SET {assignments} WHERE id = :id", {**columns, "id": run_id})


def _insert(database: sqlite3.Connection, kind: str, title: str, request: str, digest: str) -> str:
    run_id, now = secrets.token_hex(6), time.time()
    database.execute(
        "INSERT INTO runs (id, kind, title, request, state, created, heartbeat, owner, "
        "fingerprint) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (run_id, kind, title, request, State.QUEUED, now, now, identity.user.get(), digest),
    )
    return run_id


def _run(found: sqlite3.Row) -> Run:
    return Run(**{**dict(found), "state": State(found["state"])})
