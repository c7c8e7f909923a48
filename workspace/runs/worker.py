"""The process that computes a run: `python -m workspace.runs.worker RUN ATTEMPT`."""

import logging
import sys
import threading
from contextlib import suppress

from engine.errors import InputError
from workspace.cache import engine_version
from workspace.runs import store, tables
from workspace.runs.kinds import KINDS
from workspace.units import Progress

BEAT_SECONDS = 0.4


class _Released(Exception):
    """The run was cancelled, or given to another worker."""


def work(run_id: str, attempt: int) -> None:
    """Compute a claimed run, with a heartbeat, and record how it ended."""
    progress, ended = Progress(0, 0, 0), threading.Event()

    def beat() -> None:
        while not ended.wait(BEAT_SECONDS):
            # A locked or full database may recover, and the computation does not depend on it.
            with suppress(InputError):
                if not store.record(run_id, attempt, **progress._asdict()):
                    ended.set()

    def report(latest: Progress) -> None:
        nonlocal progress
        progress = latest
        if ended.is_set():
            raise _Released

    threading.Thread(target=beat, daemon=True).start()
    try:
        run = store.get(run_id)
        result = KINDS[run.kind].compute(run, report)
        tables.save(run_id, result)
        state, message = store.State.DONE, "\n".join(result.left_out)
    except _Released:
        return
    except InputError as error:
        state, message = store.State.FAILED, str(error)
    except Exception:
        logging.exception("Run %s failed", run_id)
        state, message = store.State.FAILED, "An unexpected fault; see logs/workers.log."
    finally:
        ended.set()
    ending = {"state": state, "message": message, "version": engine_version()}
    store.record(run_id, attempt, **ending, **progress._asdict())


if __name__ == "__main__":
    work(sys.argv[1], int(sys.argv[2]))
