"""A backtest as a run: its request, its computation and its stored result."""

from collections.abc import Callable, Sequence

import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.errors import InputError
from engine.forecasters.registry import ALL, known_keys
from engine.records import Record
from workspace import library
from workspace.backtests import Progress, run_backtest
from workspace.export import write_whole
from workspace.home import folder
from workspace.runs import store

KIND = "backtest"


class Request(Record):
    """What to compute on the run's stocks."""

    methods: tuple[str, ...]
    settings: BacktestSettings


def submit(stock_ids: Sequence[str], methods: Sequence[str], settings: BacktestSettings) -> str:
    """Queue a backtest of library stocks, and return the run's id."""
    request = Request(methods=known_keys(methods), settings=settings)
    stocks = {stock_id: library.get(stock_id).stock for stock_id in stock_ids}
    if not stocks:
        raise InputError("Choose at least one stock.")
    subject = f"{len(stocks)} stocks" if len(stocks) > 1 else stocks[stock_ids[0]].name
    count = len(request.methods)
    tested = "all methods" if ALL in methods else f"{count} methods" if count > 1 else methods[0]
    return store.create(KIND, f"{subject}, {tested}", request.model_dump_json(), stocks)


def request_of(run: store.Run) -> Request:
    """What the run was asked to compute."""
    return Request.model_validate_json(run.request)


def compute(run: store.Run, report: Callable[[Progress], None]) -> Sequence[str]:
    """Compute and store the result, and return the reasons for the stocks left out."""
    request = request_of(run)
    outcome = run_backtest(store.snapshot(run.id), request.methods, request.settings, report=report)
    write_whole(folder("runs", run.id) / "forecasts.parquet", outcome.forecasts.to_parquet())
    return outcome.left_out


def forecasts_of(run: store.Run) -> pd.DataFrame:
    """The scored forecasts of a finished run."""
    if run.state is not store.State.DONE:
        raise InputError(f"Run {run.id} has no result: it is {run.state}.")
    try:
        return pd.read_parquet(folder("runs", run.id) / "forecasts.parquet")
    except (OSError, ValueError):
        raise InputError(f"The result of run {run.id} cannot be read. Run it again.") from None
