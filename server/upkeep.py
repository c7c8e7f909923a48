"""What a server does by itself: it resumes runs, and reaps finished children."""

import logging
import threading
import time

import multiprocess

from engine.errors import InputError
from workspace.runs.launch import start_waiting
from workspace.warm_up import warm_up_quietly

ROUND_SECONDS = 1

_log = logging.getLogger("yearclass.server")


def start_upkeep() -> None:
    """Begin, in threads that end with the process."""
    for job in (warm_up_quietly, _rounds):
        threading.Thread(target=job, daemon=True).start()


def _rounds() -> None:
    complaint = ""
    while True:
        time.sleep(ROUND_SECONDS)
        # Asking for the list is what reaps the processes of finished background callbacks.
        multiprocess.active_children()
        try:
            start_waiting()
        except InputError as error:
            if complaint != str(error):
                _log.warning("Runs cannot be started: %s", complaint := str(error))
