"""See that runs get their workers, and watch one."""

import time
from collections.abc import Iterator

from engine.errors import InputError
from workspace.processes import start_detached
from workspace.runs import queue, store

POLL_SECONDS = 0.25
_WORKER = f"{__package__}.worker"


def start_waiting() -> None:
    """Start a worker for each run whose turn it is. Any process may call this at any time.

    A worker that takes over from a dead one finds the finished units in the cache.
    """
    for run_id in queue.startable():
        if attempt := queue.claim(run_id):
            try:
                pid, started = start_detached(_WORKER, run_id, str(attempt))
            except (OSError, InputError) as error:
                message = f"The computation could not be started: {error}"
                queue.record(run_id, attempt, state=store.State.FAILED, message=message)
            else:
                queue.record(run_id, attempt, pid=pid, pid_started=started)


def follow(run_id: str) -> Iterator[store.Run]:
    """Yield the run's row until it ends, starting workers meanwhile."""
    while (run := store.get(run_id)).active:
        start_waiting()
        yield run
        time.sleep(POLL_SECONDS)
