"""Compute units on Celery workers, through the Redis that `YEARCLASS_BROKER_URL` names.

Messages are JSON, and carry all that a unit needs, so the workers share no disk with the server.
"""

import base64
import os
import secrets
import socket
import time
from collections.abc import Iterator, Mapping
from itertools import islice

from celery import Celery
from celery.result import AsyncResult
from kombu.exceptions import OperationalError
from redis import RedisError

from engine.errors import InputError
from workspace.units import UNIT_TYPES, Unit, encoded_result

TASK = "yearclass.unit"
# Units out at once. It lets several runs take turns, and bounds what Redis holds.
WINDOW = 64
CHECK_SECONDS = 3
# How long a run waits for a first worker, and then for one to come back.
FIRST_WORKER_SECONDS, NEXT_WORKER_SECONDS = 10, 120
_OTHER_VERSION = (
    "A worker has another version of Yearclass or its libraries than the server. "
    "Install the same on both."
)


def connect(url: str) -> Celery:
    """The Celery app, for the server and the workers alike."""
    if not url.startswith(("redis://", "rediss://")):
        raise InputError("YEARCLASS_BROKER_URL should begin with redis:// or rediss://.")
    app = Celery("yearclass", broker=url, backend=url, set_as_current=False)
    app.conf.update(
        accept_content=["json"],
        task_serializer="json",
        result_serializer="json",
        result_expires=3600,
        task_default_queue="yearclass",
        task_acks_late=True,
        task_reject_on_worker_lost=True,
        worker_prefetch_multiplier=1,
        broker_connection_retry_on_startup=True,
        broker_transport_options={"socket_connect_timeout": 5},
    )
    app.task(name=TASK)(_compute)
    return app


def work(url: str, jobs: int | None) -> None:
    """Be a worker until interrupted."""
    # Importing the kinds of run is what makes their units known.
    import workspace.runs.kinds  # noqa: F401

    name = f"{os.getpid()}-{secrets.token_hex(3)}@{socket.gethostname()}"
    flags = ["--hostname", name, "--loglevel", "warning", "--without-gossip", "--without-mingle"]
    connect(url).worker_main(["worker", *flags, *(["--concurrency", str(jobs)] if jobs else [])])


def computed(url: str, units: Mapping[str, Unit]) -> Iterator[tuple[str, bytes]]:
    """Each unit's key and result, as they arrive. What a dead worker held is sent again."""
    try:
        with connect(url) as app:
            # The first contact is made without Celery's long retries.
            with app.connection_for_write() as connection:
                connection.ensure_connection(max_retries=1, interval_start=0.5)
            yield from _gather(app, units)
    except (OperationalError, RedisError):
        raise InputError("The broker in YEARCLASS_BROKER_URL cannot be reached.") from None


def _gather(app: Celery, units: Mapping[str, Unit]) -> Iterator[tuple[str, bytes]]:
    def send(key: str) -> AsyncResult:
        message = (type(units[key]).__name__, units[key].model_dump_json(), key)
        return app.send_task(TASK, message, argsrepr=key)

    unsent, patience = iter(units), FIRST_WORKER_SECONDS
    out: dict[str, AsyncResult] = {}
    heard = checked = time.monotonic()
    while out := out | {key: send(key) for key in islice(unsent, WINDOW - len(out))}:
        ready = [key for key, task in out.items() if task.ready()]
        for key in ready:
            yield key, _result(out.pop(key))
            heard = checked = time.monotonic()
            patience = NEXT_WORKER_SECONDS
        if not ready and time.monotonic() - checked > CHECK_SECONDS:
            busy = app.control.inspect(timeout=1).active() or {}
            checked = time.monotonic()
            if busy:
                heard, patience = checked, NEXT_WORKER_SECONDS
            elif checked - heard > patience:
                raise InputError(
                    "No worker is listening to the broker. Start one with `yearclass worker`, "
                    "and repeat the run: what it had finished is kept."
                )
            # An idle worker means an empty queue, so a unit that nobody holds has been lost.
            if not all(busy.values()):
                held = {task["id"] for tasks in busy.values() for task in tasks}
                lost = [key for key, task in out.items() if task.id not in held]
                out |= {key: send(key) for key in lost if not out[key].ready()}
        time.sleep(0 if ready else 0.05)


def _result(task: AsyncResult) -> bytes:
    answer = task.result if task.successful() else {"error": "A worker failed; see its log."}
    task.forget()
    if "error" in answer:
        raise InputError(answer["error"])
    return base64.b64decode(answer["table"])


def _compute(kind: str, record: str, key: str) -> dict[str, str]:
    try:
        unit = UNIT_TYPES[kind].model_validate_json(record)
    except (KeyError, ValueError, InputError):
        return {"error": _OTHER_VERSION}
    if unit.key() != key:
        return {"error": _OTHER_VERSION}
    return {"table": base64.b64encode(encoded_result(unit)).decode()}
