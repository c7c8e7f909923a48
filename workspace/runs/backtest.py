"""A backtest as a run: its request, its computation and its stored result."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.forecasters.selection import with_group
from workspace.analyses import backtest
from workspace.analyses.backtest import BacktestResult
from workspace.runs import store
from workspace.runs.methods_request import MethodsRequest
from workspace.runs.tables import RunKind, RunResult, stored
from workspace.units import OnProgress


class BacktestRequest(MethodsRequest):
    """What to compute on the run's stocks."""

    settings: BacktestSettings


def submit(stock_ids: Sequence[str], methods: Sequence[str], settings: BacktestSettings) -> str:
    """Queue a backtest of library stocks, and return the run's id."""
    return BacktestRequest(methods=methods, settings=settings).submit(KIND.name, stock_ids)


def request_of(run: store.Run) -> BacktestRequest:
    """What the run was asked to compute."""
    return BacktestRequest.model_validate_json(run.request)


def forecasts_of(run: store.Run) -> pd.DataFrame:
    """The scored forecasts of a finished run."""
    return stored(run, "forecasts")


@lru_cache(maxsize=2)
def result_of(run: store.Run) -> BacktestResult:
    """A finished run's result, kept for the next view of it."""
    forecasts, left_out = forecasts_of(run), tuple(run.message.splitlines())
    return BacktestResult(store.snapshot(run.id), request_of(run).settings, forecasts, left_out)


@lru_cache(maxsize=4)
def result_against(run: store.Run, reference: str) -> BacktestResult:
    """The same, with skill measured against another of its methods."""
    return replace(result_of(run), reference=reference)


def _compute(run: store.Run, on_progress: OnProgress) -> RunResult:
    request, stocks = request_of(run), store.snapshot(run.id)
    methods = with_group(request.methods)
    result = backtest.run(stocks, request.settings, methods, on_progress=on_progress)
    return RunResult({"forecasts": result.forecasts}, result.left_out)


KIND = RunKind(
    "backtest",
    _compute,
    derived={
        "summary": lambda run: result_of(run).tables["summary"],
        "leaderboard": lambda run: result_of(run).tables["leaderboard"],
    },
)
