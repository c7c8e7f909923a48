"""The process that computes a run: `python -m workspace.runs.worker RUN ATTEMPT`."""

import logging
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from engine.errors import InputError
from workspace.cache import full_version
from workspace.logs import log_to_standard_error
from workspace.processes import collect_rarely, lower_priority
from workspace.runs import queue, store, tables
from workspace.runs.kinds import KINDS
from workspace.runs.launch import start_waiting
from workspace.units import Progress

BEAT_SECONDS = 0.5

_log = logging.getLogger("yearclass.runs")


class _Released(Exception):
    """The run was cancelled, put back in the queue, or given to another worker."""


def work(run_id: str, attempt: int, give_way: Callable[[bool], None] = lambda _long: None) -> None:
    """Compute a claimed run, with a heartbeat, and record how it ended.

    `give_way` is told at the start whether the run is long, and again when it proves so.
    """
    run, began = store.get(run_id), time.monotonic()
    progress, ended = Progress(run.done, run.total, run.cached), threading.Event()

    def beat() -> None:
        long = run.long
        while not ended.wait(BEAT_SECONDS):
            # A locked or full database may recover, and the computation does not depend on it.
            with suppress(InputError):
                held = queue.record(run_id, attempt, **progress._asdict())
                if held and not long and time.monotonic() - began > queue.LONG_SECONDS:
                    held = long = queue.go_long(run_id, attempt)
                    give_way(long)
                if not held:
                    ended.set()

    def on_progress(latest: Progress) -> None:
        nonlocal progress
        progress = latest
        if ended.is_set():
            raise _Released

    _log.info("Run %s (%s, attempt %d) started", run_id, run.kind, attempt)
    give_way(run.long)
    threading.Thread(target=beat, daemon=True).start()
    try:
        result = KINDS[run.kind].compute(run, on_progress)
        tables.save(run_id, result)
        state, message = store.State.DONE, "\n".join(result.left_out)
    except _Released:
        _log.info("Run %s was cancelled or must wait", run_id)
        return
    except InputError as error:
        state, message = store.State.FAILED, str(error)
    except Exception:
        _log.exception("Run %s failed", run_id)
        state, message = store.State.FAILED, "An unexpected fault; see logs/workers.log."
    finally:
        ended.set()
    version = full_version()
    queue.record(
        run_id, attempt, state=state, message=message, version=version, **progress._asdict()
    )
    _log.info("Run %s %s after %.1f s", run_id, state, time.monotonic() - began)


if __name__ == "__main__":
    collect_rarely()
    log_to_standard_error()
    work(sys.argv[1], int(sys.argv[2]), lower_priority)
    start_waiting()
