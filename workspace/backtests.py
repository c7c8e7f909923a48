"""Run a backtest's units: from the cache where possible, and the rest in parallel."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import joblib
import pandas as pd
import pyarrow as pa

from engine.backtest.settings import BacktestSettings
from engine.backtest.trials import trials
from engine.backtest.unit import backtest_unit
from engine.errors import InputError
from engine.forecasters.contract import Method
from engine.forecasters.registry import methods_for
from engine.stock import Stock
from workspace.cache import Cache, engine_version, fingerprint

# Starting workers costs about as much as computing this many units.
UNITS_WORTH_A_WORKER = 60


class Progress(NamedTuple):
    """Units finished, of how many, and how many of them came from the cache."""

    done: int
    total: int
    cached: int


@dataclass(frozen=True)
class Outcome:
    """Every scored forecast, and why each stock that was left out could not be tested."""

    forecasts: pd.DataFrame
    left_out: tuple[str, ...]


@dataclass(frozen=True)
class _Unit:
    key: str
    stock: Stock
    method: Method


def run_backtest(
    stocks: Sequence[Stock],
    methods: Sequence[str],
    settings: BacktestSettings,
    jobs: int | None = None,
    use_cache: bool = True,
    report: Callable[[Progress], None] = lambda _progress: None,
) -> Outcome:
    """Backtest every method on every stock. `report` may raise to stop; finished units are kept.

    With no `jobs`, every core is used when the run is large enough to gain from it.
    """
    units, left_out = _plan(stocks, methods, settings)
    with Cache(use_cache) as cache:
        results = {unit.key: found for unit in units if (found := cache.get(unit.key))}
        pending = [unit for unit in units if unit.key not in results]
        cached = len(units) - len(pending)
        report(Progress(cached, len(units), cached))
        for done, (key, result) in enumerate(_computed(pending, settings, jobs), cached + 1):
            results[key] = result
            cache.put(key, result)
            report(Progress(done, len(units), cached))
    tables = [pa.ipc.open_stream(results[unit.key]).read_all() for unit in units]
    forecasts = pa.concat_tables(tables, promote_options="permissive").combine_chunks()
    return Outcome(forecasts.to_pandas(), left_out)


def _plan(
    stocks: Sequence[Stock], methods: Sequence[str], settings: BacktestSettings
) -> tuple[list[_Unit], tuple[str, ...]]:
    units, left_out = [], []
    design = settings.model_dump_json(exclude={"method_settings"})
    for stock in stocks:
        chosen = methods_for(stock, methods)
        try:
            trials(stock, settings)
        except InputError as error:
            left_out.append(str(error))
            continue
        shared = fingerprint(engine_version(), stock.model_dump_json(), design)
        for method in chosen:
            own = method.own_settings(settings.method_settings).model_dump_json()
            units.append(_Unit(fingerprint(shared, method.key, own), stock, method))
    if not units:
        others = f" The other {len(left_out) - 1} cannot be tested either." * (len(left_out) > 1)
        raise InputError(left_out[0] + others if left_out else "Choose at least one stock.")
    return units, tuple(left_out)


def _computed(
    units: Sequence[_Unit], settings: BacktestSettings, jobs: int | None
) -> Iterator[tuple[str, bytes]]:
    if jobs is None:
        jobs = min(joblib.cpu_count(), len(units) // UNITS_WORTH_A_WORKER)
    with joblib.parallel_config("loky", inner_max_num_threads=1):
        workers = joblib.Parallel(max(1, min(jobs, len(units))), return_as="generator_unordered")
        yield from workers(joblib.delayed(_compute)(unit, settings) for unit in units)


def _compute(unit: _Unit, settings: BacktestSettings) -> tuple[str, bytes]:
    """The unit's table as Arrow bytes, which unlike a pickle cannot run code when loaded."""
    frame = backtest_unit(unit.stock, unit.method, settings)
    table = pa.table({name: pa.array(column) for name, column in frame.items()})
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return unit.key, sink.getvalue().to_pybytes()
