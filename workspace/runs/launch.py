"""See that a run has a worker, and watch it."""

import time
from collections.abc import Iterator

from workspace.processes import start_detached
from workspace.runs import store

POLL_SECONDS = 0.2


def follow(run_id: str) -> Iterator[store.Run]:
    """Yield the run's row until it ends, starting a worker whenever it has none.

    A worker that takes over from a dead one finds the finished units in the cache.
    """
    while (run := store.get(run_id)).active:
        if run.unattended and (attempt := store.claim(run_id)):
            start_detached("workspace.runs.worker", run_id, str(attempt))
        yield run
        time.sleep(POLL_SECONDS)
