"""A backtest as a run: its request, its computation and its stored result."""

from collections.abc import Sequence

import pandas as pd

from engine.backtest.leaderboard import leaderboard
from engine.backtest.settings import BacktestSettings
from engine.backtest.summary import summarise
from engine.errors import InputError
from engine.forecasters.registry import ALL, known_keys
from engine.records import Record
from workspace import library
from workspace.backtests import run_backtest
from workspace.runs import store
from workspace.runs.tables import RunKind, RunResult, stored
from workspace.units import OnProgress


class BacktestRequest(Record):
    """What to compute on the run's stocks."""

    methods: tuple[str, ...]
    settings: BacktestSettings


def submit(stock_ids: Sequence[str], methods: Sequence[str], settings: BacktestSettings) -> str:
    """Queue a backtest of library stocks, and return the run's id."""
    request = BacktestRequest(methods=known_keys(methods), settings=settings)
    stocks = {stock_id: library.get(stock_id).stock for stock_id in stock_ids}
    if not stocks:
        raise InputError("Choose at least one stock.")
    subject = f"{len(stocks)} stocks" if len(stocks) > 1 else stocks[stock_ids[0]].name
    count = len(request.methods)
    tested = "all methods" if ALL in methods else f"{count} methods" if count > 1 else methods[0]
    return store.create(KIND.name, f"{subject}, {tested}", request.model_dump_json(), stocks)


def request_of(run: store.Run) -> BacktestRequest:
    """What the run was asked to compute."""
    return BacktestRequest.model_validate_json(run.request)


def forecasts_of(run: store.Run) -> pd.DataFrame:
    """The scored forecasts of a finished run."""
    return stored(run, "forecasts")


def _compute(run: store.Run, on_progress: OnProgress) -> RunResult:
    request = request_of(run)
    outcome = run_backtest(
        store.snapshot(run.id), request.methods, request.settings, on_progress=on_progress
    )
    return RunResult({"forecasts": outcome.forecasts}, outcome.left_out)


KIND = RunKind(
    "backtest",
    _compute,
    derived={
        "summary": lambda run: summarise(forecasts_of(run)),
        "leaderboard": lambda run: leaderboard(forecasts_of(run)),
    },
)
