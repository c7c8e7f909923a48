"""Compute units: from the cache where possible, and the rest in parallel."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import NamedTuple

import joblib
import pandas as pd
import pyarrow as pa
from joblib.externals.loky import BrokenProcessPool

from engine.errors import InputError
from workspace.cache import Cache
from workspace.processes import join_pool
from workspace.units.contract import Unit, encoded_result

POOL_RESTARTS = 3


class Progress(NamedTuple):
    """Units finished, of how many, and how many of them came from the cache."""

    done: int
    total: int
    cached: int


OnProgress = Callable[[Progress], None]


def compute_units(
    units: Sequence[Unit],
    jobs: int | None = None,
    use_cache: bool = True,
    on_progress: OnProgress = lambda _progress: None,
    worth_a_worker: int = 60,
) -> pd.DataFrame:
    """The units' tables, end to end in their order. `on_progress` may raise, and loses nothing.

    With no `jobs`, a core is used for every `worth_a_worker` units: as many as take about as
    long to compute as a worker takes to start.
    """
    keys = [unit.key() for unit in units]
    distinct = dict(zip(keys, units, strict=True))
    with Cache(use_cache) as cache:
        results = {key: found for key in distinct if (found := cache.get(key))}
        pending = {key: unit for key, unit in distinct.items() if key not in results}
        cached = len(results)
        on_progress(Progress(cached, len(distinct), cached))
        jobs = jobs or min(joblib.cpu_count(), len(pending) // worth_a_worker)
        broker = os.environ.get("YEARCLASS_BROKER_URL")
        for key, result in _remotely(broker, pending) if broker else _locally(pending, jobs):
            results[key] = result
            cache.put(key, result)
            on_progress(Progress(len(results), len(distinct), cached))
    tables = (pa.ipc.open_stream(results[key]).read_all() for key in keys)
    table = pa.concat_tables(tables, promote_options="permissive").combine_chunks()
    # Or a large run would be held three times.
    results.clear()
    return table.to_pandas()


def _remotely(url: str, units: Mapping[str, Unit]) -> Iterator[tuple[str, bytes]]:
    if units:
        yield from import_broker().computed(url, units)


def import_broker() -> ModuleType:
    """The module that needs the optional packages."""
    if not find_spec("celery") or not find_spec("redis"):
        raise InputError('Remote workers need the broker extra: pip install ".[broker]"')
    return import_module(".broker", __package__)


def _locally(units: Mapping[str, Unit], jobs: int) -> Iterator[tuple[str, bytes]]:
    left = dict(units)
    for _ in range(POOL_RESTARTS):
        with suppress(BrokenProcessPool), joblib.parallel_config("loky", inner_max_num_threads=1):
            workers = joblib.Parallel(
                max(1, min(jobs, len(left))),
                return_as="generator_unordered",
                initializer=join_pool,
                initargs=(os.getpid(),),
            )
            for key, result in workers([joblib.delayed(_keyed)(*each) for each in left.items()]):
                del left[key]
                yield key, result
            return
    raise InputError(f"A computing process was killed {POOL_RESTARTS} times. Is memory short?")


def _keyed(key: str, unit: Unit) -> tuple[str, bytes]:
    return key, encoded_result(unit)
