"""The pieces of a long computation: from the cache where possible, and the rest in parallel."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import joblib
import pandas as pd
import pyarrow as pa

from engine.records import Record
from workspace.cache import Cache, engine_version, fingerprint


class Unit(Record):
    """A piece of work, whose fields alone settle its table and so make its key in the cache.

    A unit may travel to another machine as JSON, so `compute` reads no file and no library.
    """

    def compute(self) -> pd.DataFrame:
        """The result. A failure that the data cause is a row in it, never an exception."""
        raise NotImplementedError

    def key(self) -> str:
        """Differs whenever the result could."""
        return fingerprint(engine_version(), type(self).__name__, self.model_dump_json())


class Progress(NamedTuple):
    """Units finished, of how many, and how many of them came from the cache."""

    done: int
    total: int
    cached: int


Report = Callable[[Progress], None]


def compute_units(
    units: Sequence[Unit],
    jobs: int | None = None,
    use_cache: bool = True,
    report: Report = lambda _progress: None,
    worth_a_worker: int = 60,
) -> pd.DataFrame:
    """The units' tables, end to end in their order. `report` may raise to stop; nothing is lost.

    With no `jobs`, a core is used for every `worth_a_worker` units: as many as take about as
    long to compute as a worker takes to start.
    """
    keys = [unit.key() for unit in units]
    distinct = dict(zip(keys, units, strict=True))
    with Cache(use_cache) as cache:
        results = {key: found for key in distinct if (found := cache.get(key))}
        pending = {key: unit for key, unit in distinct.items() if key not in results}
        cached = len(results)
        report(Progress(cached, len(distinct), cached))
        jobs = jobs or min(joblib.cpu_count(), len(pending) // worth_a_worker)
        for key, result in _in_parallel(pending, jobs):
            results[key] = result
            cache.put(key, result)
            report(Progress(len(results), len(distinct), cached))
    tables = [pa.ipc.open_stream(results[key]).read_all() for key in keys]
    return pa.concat_tables(tables, promote_options="permissive").combine_chunks().to_pandas()


def encoded_result(unit: Unit) -> bytes:
    """The unit's table as Arrow bytes, which unlike a pickle cannot run code when loaded."""
    table = pa.table({name: pa.array(column) for name, column in unit.compute().items()})
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue().to_pybytes())


def _in_parallel(units: Mapping[str, Unit], jobs: int) -> Iterator[tuple[str, bytes]]:
    with joblib.parallel_config("loky", inner_max_num_threads=1):
        workers = joblib.Parallel(max(1, min(jobs, len(units))), return_as="generator_unordered")
        yield from workers(joblib.delayed(_keyed)(*each) for each in units.items())


def _keyed(key: str, unit: Unit) -> tuple[str, bytes]:
    return key, encoded_result(unit)
