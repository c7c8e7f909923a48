"""The table of runs: what was asked, on which data, and how far it has got."""

import secrets
import sqlite3
import time
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from engine.errors import InputError
from engine.stock import Stock
from workspace.database import reading, writing

# A worker beats every second. One that is silent for this long is taken to be dead.
SILENCE_SECONDS = 30
MAX_ATTEMPTS = 3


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

    @property
    def active(self) -> bool:
        """Whether there is still work to do."""
        return self.state in (State.QUEUED, State.RUNNING)

    @property
    def unattended(self) -> bool:
        """Whether there is work to do and no worker doing it."""
        silent = time.time() - self.heartbeat > SILENCE_SECONDS
        return self.state is State.QUEUED or (self.state is State.RUNNING and silent)


def create(kind: str, title: str, request: str, stocks: Mapping[str, Stock]) -> str:
    """Queue a run with its own copy of the stocks, given by id, and return the run's id."""
    run_id, now = secrets.token_hex(6), time.time()
    with writing() as database:
        database.execute(
            "INSERT INTO runs (id, kind, title, request, state, created, heartbeat) "
            "VALUES (?, ?, ?, ?, ?, ?, ?)",
            (run_id, kind, title, request, State.QUEUED, now, now),
        )
        database.executemany(
            "INSERT INTO run_stocks VALUES (?, ?, ?, ?, ?)",
            (
                (run_id, position, stock_id, stock.name, stock.model_dump_json())
                for position, (stock_id, stock) in enumerate(stocks.items())
            ),
        )
    return run_id


def get(run_id: str, kind: str = "") -> Run:
    """The run with this id, or an `InputError` if there is none, or none of that `kind`."""
    with reading() as database:
        run = _get(database, run_id)
    if kind and run.kind != kind:
        raise InputError(f"Run {run_id} belongs to the {run.kind} page.")
    return run


def recent(kind: str, stock_id: str | None = None, limit: int = 12) -> list[Run]:
    """The latest runs of a kind, or only those that include a stock."""
    with reading() as database:
        rows = database.execute(
            "SELECT * FROM runs WHERE kind = :kind AND (:stock IS NULL OR id IN "
            "(SELECT run_id FROM run_stocks WHERE stock_id = :stock)) "
            "ORDER BY created DESC LIMIT :limit",
            {"kind": kind, "stock": stock_id, "limit": limit},
        )
        return [_run(row) for row in rows]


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
    return [Stock.model_validate_json(row["record"]) for row in rows]


def claim(run_id: str) -> int | None:
    """Take an unattended run, and return the number of this attempt. Only one caller can win."""
    with writing() as database:
        run = _get(database, run_id)
        if not run.unattended:
            return None
        if run.attempt >= MAX_ATTEMPTS:
            message = f"The computation was interrupted {MAX_ATTEMPTS} times."
            _set(database, run_id, state=State.FAILED, message=message)
            return None
        _set(database, run_id, state=State.RUNNING, attempt=run.attempt + 1)
        return run.attempt + 1


def record(run_id: str, attempt: int, **columns: str | int) -> bool:
    """Beat, and store a worker's news. False if the run was cancelled or given to another."""
    with writing() as database:
        run = _get(database, run_id)
        held = run.state is State.RUNNING and run.attempt == attempt
        if held:
            _set(database, run_id, **columns)
        return held


def cancel(run_id: str) -> None:
    """Stop a run. Its finished units stay in the cache."""
    with writing() as database:
        if _get(database, run_id).active:
            _set(database, run_id, state=State.CANCELLED)


def _run(row: sqlite3.Row) -> Run:
    return Run(**{**dict(row), "state": State(row["state"])})


def _get(database: sqlite3.Connection, run_id: str) -> Run:
    row = database.execute("SELECT * FROM runs WHERE id = ?", (run_id,)).fetchone()
    if row is None:
        raise InputError(f"There is no run {run_id!r} in this workspace.")
    return _run(row)


def _set(database: sqlite3.Connection, run_id: str, **columns: str | float) -> None:
    columns["heartbeat"] = time.time()
    assignments = ", ".join(f"{column} = :{column}" for column in columns)
    database.execute(f"UPDATE runs SET {assignments} WHERE id = :id", {**columns, "id": run_id})
