"""Compute units on Celery workers, through the Redis that `YEARCLASS_BROKER_URL` names.

Messages are JSON, and carry all that a unit needs, so the workers share no disk with the server.
"""

import base64
import json
import logging
import os
import secrets
import socket
import time
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from celery import Celery
from kombu.exceptions import OperationalError
from redis import Redis, RedisError

from engine.errors import InputError
from workspace.units.contract import UNIT_TYPES, Unit, encoded_result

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
    app = Celery("yearclass", broker=url, set_as_current=False)
    app.conf.update(
        accept_content=["json"],
        task_serializer="json",
        task_default_queue="yearclass",
        task_acks_late=True,
        task_reject_on_worker_lost=True,
        worker_prefetch_multiplier=1,
        broker_connection_retry_on_startup=True,
        broker_transport_options={"socket_connect_timeout": 5},
    )

    @app.task(name=TASK, shared=False)
    def compute(kind: str, record: str, key: str, inbox: str) -> None:
        answer = json.dumps({"key": key, **_compute(kind, record, key)})
        # A run waits on one list, where Celery's own results would have it poll every unit.
        with Redis.from_url(url) as redis:
            redis.pipeline().rpush(inbox, answer).expire(inbox, 3600).execute()

    return app


def work(url: str, jobs: int | None) -> None:
    """Be a worker until interrupted, for the types of unit that have been imported."""
    name = f"{os.getpid()}-{secrets.token_hex(3)}@{socket.gethostname()}"
    flags = ["--hostname", name, "--loglevel", "warning", "--without-gossip", "--without-mingle"]
    connect(url).worker_main(["worker", *flags, *(["--concurrency", str(jobs)] if jobs else [])])


def computed(url: str, units: Mapping[str, Unit]) -> Iterator[tuple[str, bytes]]:
    """Each unit's key and result, as they arrive. What a dead worker held is sent again."""
    try:
        with connect(url) as app, Redis.from_url(url, socket_timeout=30) as redis:
            redis.ping()
            yield from _gather(app, redis, units)
    except (OperationalError, RedisError):
        raise InputError("The broker in YEARCLASS_BROKER_URL cannot be reached.") from None


def _gather(app: Celery, redis: Redis, units: Mapping[str, Unit]) -> Iterator[tuple[str, bytes]]:
    inbox = f"yearclass-answers-{secrets.token_hex(8)}"

    def send(key: str) -> str:
        message = (type(units[key]).__name__, units[key].model_dump_json(), key, inbox)
        return str(app.send_task(TASK, message, argsrepr=key).id)

    unsent, deadline = iter(units), time.monotonic() + FIRST_WORKER_SECONDS
    out: dict[str, str] = {}
    while out := out | {key: send(key) for key in islice(unsent, WINDOW - len(out))}:
        popped: Any = redis.blpop([inbox], CHECK_SECONDS)
        if popped:
            answer = json.loads(popped[1])
            if "error" in answer:
                raise InputError(answer["error"])
            if out.pop(answer["key"], None):
                yield answer["key"], base64.b64decode(answer["table"])
        elif busy := app.control.inspect(timeout=1).active():
            # An idle worker means an empty queue, so a unit that nobody holds has been lost.
            if not all(busy.values()) and not redis.llen(inbox):
                held = {task["id"] for tasks in busy.values() for task in tasks}
                out |= {key: send(key) for key, task in out.items() if task not in held}
        elif time.monotonic() > deadline:
            raise InputError(
                "No worker is listening to the broker. Start one with `yearclass worker`, "
                "and repeat the run: what it had finished is kept."
            )
        else:
            continue
        deadline = time.monotonic() + NEXT_WORKER_SECONDS


def _compute(kind: str, record: str, key: str) -> dict[str, str]:
    try:
        unit = UNIT_TYPES[kind].model_validate_json(record)
    except (KeyError, ValueError, InputError):
        return {"error": _OTHER_VERSION}
    if unit.key() != key:
        return {"error": _OTHER_VERSION}
    try:
        return {"table": base64.b64encode(encoded_result(unit)).decode()}
    except InputError as error:
        return {"error": str(error)}
    except Exception:
        logging.exception("A %s failed", kind)
        return {"error": "An unexpected fault in a worker; see its log."}
