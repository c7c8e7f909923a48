"""Which runs may compute now, and the records that keep two workers off one run.

A run that has computed for `LONG_SECONDS` is long. Long runs share a few places, and one more is
kept for runs that have not yet proved long, so a small run never waits for a large one.
"""

import os
import sqlite3

from engine.errors import InputError
from workspace.database import reading, writing
from workspace.runs import store
from workspace.runs.store import Run, State

LONG_SECONDS = 15
MAX_CRASHES = 5


def long_places() -> int:
    """How many long runs compute at once."""
    setting = os.environ.get("YEARCLASS_RUNS") or "2"
    if not setting.isdecimal() or int(setting) < 1:
        raise InputError(f"YEARCLASS_RUNS should be a whole number from 1, not {setting!r}.")
    return int(setting)


def startable() -> list[str]:
    """The runs that have no worker and may have one, oldest first."""
    with reading() as database:
        return _startable(database)


def claim(run_id: str) -> int | None:
    """Take a run whose turn it is, and return the number of this attempt. One caller wins."""
    with writing() as database:
        if run_id not in _startable(database):
            return None
        run = store.row(database, run_id)
        crashes = run.crashes + (run.state is State.RUNNING)
        if crashes >= MAX_CRASHES:
            message = f"The computation was interrupted {MAX_CRASHES} times. Is memory short?"
            store.change(database, run_id, state=State.FAILED, message=message)
            return None
        attempt = run.attempt + 1
        store.change(database, run_id, state=State.RUNNING, attempt=attempt, crashes=crashes, pid=0)
        return attempt


def record(run_id: str, attempt: int, **columns: str | float) -> bool:
    """Beat, and store a worker's news. False if the run was cancelled or given to another."""
    with writing() as database:
        held = _held(database, run_id, attempt)
        if held:
            store.change(database, run_id, **columns)
        return held


def go_long(run_id: str, attempt: int) -> bool:
    """Mark a run as long. False if it must wait for a place, and so is back in the queue."""
    with writing() as database:
        if not _held(database, run_id, attempt):
            return False
        others = [run for run in store.active(database) if run.computing and run.id != run_id]
        room = sum(run.long for run in others) < long_places()
        store.change(database, run_id, long=True, state=State.RUNNING if room else State.QUEUED)
        return room


def _held(database: sqlite3.Connection, run_id: str, attempt: int) -> bool:
    run = store.find(database, run_id)
    return run is not None and run.state is State.RUNNING and run.attempt == attempt


def _startable(database: sqlite3.Connection) -> list[str]:
    active = store.active(database)
    computing = [run for run in active if run.computing]
    taken: list[Run] = list(computing)
    for run in active:
        # A twin of a run that is computing waits, and then finds every unit in the cache.
        twin = any(run.fingerprint == other.fingerprint for other in taken)
        full = run.long and sum(other.long for other in taken) >= long_places()
        if not twin and not full and len(taken) <= long_places():
            taken.append(run)
    return [run.id for run in taken[len(computing) :]]
