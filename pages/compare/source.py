"""The backtest or hindcast that a comparison draws on: choosing it, or starting one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import Input, Output, State, callback, dcc, html

from components.blocks import empty_state
from components.query import href
from components.run_list import started
from engine.backtest.settings import BacktestSettings
from engine.forecasters.registry import DEFAULT_METHODS
from engine.numbers import counted
from pages.page import View, go
from pages.runs import progress
from workspace import library
from workspace.runs import backtest, compare, store

BACKTESTS = (backtest.KIND.name,)


@dataclass(frozen=True)
class ForecastRun:
    """A finished run, its forecasts at every horizon, the one on show, and their controls."""

    run: store.Run
    forecasts: pd.DataFrame
    horizon: int
    controls: Sequence[Any]


@lru_cache(maxsize=2)
def forecasts_from(run: store.Run, source: store.Run) -> pd.DataFrame:
    """Shared between requests, so never changed."""
    return compare.forecasts_from(run, source)


def chosen(view: View, run: store.Run, kinds: Sequence[str]) -> ForecastRun | None:
    """The run in the URL, or else the one that shares most stocks. None while one is awaited."""
    runs = {other.id: (other, shared) for other, shared in compare.sources(run, kinds)}
    if not runs or _awaited(view):
        return None
    options = {
        key: f"{other.kind.capitalize()}: {other.title} ({shared:,} shared), {started(other)}"
        for key, (other, shared) in runs.items()
    }
    source = runs[view.query.choice("source", options, next(iter(runs)))][0]
    forecasts = forecasts_from(run, source)
    if forecasts.empty:
        return None
    horizons = {str(n): counted(n, "year") for n in sorted(forecasts["horizon"].unique())}
    first = next(iter(horizons))
    controls = [
        html.Div(
            view.controls.select("source", "Forecasts from", options, next(iter(runs))),
            className="source",
        ),
        view.controls.segments("horizon", "Years ahead", horizons, first),
    ]
    return ForecastRun(
        source, forecasts, int(view.query.choice("horizon", horizons, first)), controls
    )


def _awaited(view: View) -> store.Run | None:
    wanted = view.query.text("source")
    runs = store.recent(backtest.KIND.name, limit=40) if wanted else []
    return next((each for each in runs if each.id == wanted and each.active), None)


def offer(view: View, run: store.Run, part: str, needed: str) -> Any:
    """What stands in for a missing source: the progress of one, or the button that starts it."""
    if awaited := _awaited(view):
        return progress.panel(awaited)
    explanation = (
        f"{needed} The button runs one with the default methods, 1 and 5 years ahead; the "
        "Backtest page can design any other."
    )
    return empty_state("No backtest of these stocks yet", explanation, button(run, part))


def button(run: store.Run, part: str, label: str = "Backtest these stocks") -> Any:
    """Starts a backtest of the run's stocks, and comes back to this part of the page."""
    origin = dcc.Store("compare-asked", data={"run": run.id, "part": part})
    return html.Div([origin, dmc.Button(label, id="compare-backtest")], className="offer")


@callback(
    Input("compare-backtest", "n_clicks"),
    State("compare-asked", "data"),
    State("shown", "data"),
    running=[(Output("compare-backtest", "loading"), True, False)],
    prevent_initial_call=True,
)
def start_backtest(_clicks: int, origin: dict[str, str], shown: dict[str, Any]) -> None:
    run, listed = store.get(origin["run"]), {entry.id for entry in library.entries()}
    ids = [stock_id for stock_id in store.stock_names(run.id) if stock_id in listed]
    source = backtest.submit(ids, DEFAULT_METHODS, BacktestSettings())
    go(href("/compare", stock=shown["stock"], run=run.id, part=origin["part"], source=source))
