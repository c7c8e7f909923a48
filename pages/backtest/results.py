"""A finished backtest: the recommendation, the leaderboard and the evidence behind it."""

from typing import Any

import pandas as pd
from dash import html

from components.blocks import figure_card, next_step, note, notice
from components.controls import method_options, toolbar
from components.figures import scores
from components.figures.fans import fan_figure
from components.listings.forecasts import (
    RANKING_NOTE,
    leaderboard_listing,
)
from engine.assumption import GROUP
from engine.backtest.findings import failure_lines, group_first, training_note, unscored_vintages
from engine.backtest.leaderboard import shared_forecasts, usual_reference
from engine.backtest.settings import BacktestSettings
from engine.backtest.summary import with_periods
from engine.covariates.cautions import HINDSIGHT, USING_COVARIATES
from engine.forecasters.registry import METHODS
from engine.numbers import counted
from pages.assumption import banner
from pages.page import Content, View
from pages.runs import frame
from workspace.analyses.backtest import BacktestResult
from workspace.runs import backtest, store

MAX_SHOWN = 7


def content(view: View, run: store.Run) -> Content:
    result = backtest.result_of(run)
    forecasts, settings = result.forecasts, result.settings
    labels = {key: METHODS[key].label for key in result.methods}
    horizons = {
        str(years): counted(years, "year") for years in sorted(forecasts["horizon"].unique())
    }
    horizon = int(view.query.choice("horizon", horizons, next(iter(horizons))))
    usual = usual_reference(forecasts)
    if (reference := view.query.choice("reference", labels, usual)) != usual:
        result = backtest.result_against(run, reference)
    boards = result.tables["leaderboard"]
    board = boards[boards["horizon"] == horizon]
    advice = result.recommendations[horizon]
    body = [
        banner(view, run),
        toolbar(
            view.controls.segments("horizon", "Years ahead", horizons, next(iter(horizons))),
            view.controls.select("reference", "Skill against", labels, usual),
            *frame.downloads(run, "forecasts", "summary"),
        ),
        note(training_note(settings)),
        note(HINDSIGHT) if set(labels) & set(USING_COVARIATES) else None,
        notice("warning", "Stocks left out", result.left_out),
    ]
    ranked = board[board["n"] > 0]
    if len(ranked):
        body.append(figure_card("Ranking", scores.ranking_figure(ranked), RANKING_NOTE, run.title))
    body += [
        leaderboard_listing(board).card(run.title),
        notice("warning", "Failures", failure_lines(board)),
    ]
    if len(ranked):
        body += _evidence(
            view, run, result, horizon, group_first(ranked)["method"].tolist()[:MAX_SHOWN]
        )
    body.append(note(_provenance(run, settings)))
    if advice.method:
        own = settings.method_settings.model_dump(exclude_defaults=True)
        chosen = None if advice.method == GROUP else advice.method
        onward = view.link("/forecast", methods=chosen, **own)
        worth = view.link("/value", run=run.id, method=advice.method, horizon=horizon)
        aside = html.A("Is it worth acting on?", href=worth)
        body.append(
            next_step(aside, f"Forecast with {METHODS[advice.method].name_in_text}", onward)
        )
    return Content(run.title, advice.finding, advice.reasons, body)


def _evidence(
    view: View, run: store.Run, result: BacktestResult, horizon: int, leaders: list[str]
) -> list[Any]:
    forecasts, boards = result.forecasts, result.tables["leaderboard"]
    methods = boards["method"].unique().tolist()
    shown = [key for key in view.query.several("show", leaders) if key in methods] or leaders
    at_horizon = forecasts[forecasts["horizon"] == horizon]
    shared = with_periods(shared_forecasts(at_horizon))
    picker = view.controls.several(
        "show", "Methods in the figures below", method_options(methods), leaders
    )
    return [
        toolbar(picker, view.controls.switch("log", "Log scale")),
        *_past_forecasts(view, run, result, at_horizon[at_horizon["method"].isin(shown)], shown),
        figure_card(
            "MASE by period",
            scores.mase_figure(shared, shown),
            "Early is a stock's first ten forecasts, middle the next ten, late the rest. Boxes "
            "show the median and quartiles, whiskers the 5th and 95th percentiles.",
            run.title,
        ),
        figure_card(
            "Calibration, skill and bias",
            scores.calibration_figure(boards, horizon, shown),
            "Coverage below the dotted line is overconfidence. Bias is the geometric mean of the "
            "forecast median over the outcome.",
            run.title,
        ),
        figure_card(
            "PIT histograms",
            scores.pit_figure(shared, shown),
            "Flat is calibrated. A U means too narrow, a hump too wide, and a slope biased.",
            run.title,
            help_text="PIT is the share of a forecast's draws that fell below the outcome.",
        ),
    ]


def _past_forecasts(
    view: View, run: store.Run, result: BacktestResult, rows: pd.DataFrame, order: list[str]
) -> list[Any]:
    tested = set(rows["stock"].unique())
    names = {key: name for key, name in store.stock_names(run.id).items() if name in tested}
    if not names:
        return []
    (stock,) = store.snapshot(
        run.id, view.stock_id if view.stock_id in names else next(iter(names))
    )
    own = rows[rows["stock"] == stock.name].drop_duplicates(["method", "year"], keep="last")
    own = own.sort_values("method", key=lambda keys: keys.map(order.index), kind="stable")
    ahead = counted(own["horizon"].iloc[0], "year")
    caption = f"{stock.name}: medians with 50, 80 and 95% intervals, {ahead} ahead."
    if len(names) > 1:
        caption += " Pick another of the run's stocks at the top of the page."
    plot = fan_figure(stock, own, view.query.flag("log"))
    cards = [figure_card("Past forecasts and what happened", plot, caption, stock.name)]
    if "vintages" in result.tables:
        vintages = result.tables["vintages"]
        reasons = unscored_vintages(vintages[vintages["stock"] == stock.name])
        cards.append(notice("info", f"Not scored for {stock.name}", reasons))
    return cards


def _provenance(run: store.Run, settings: BacktestSettings) -> str:
    return (
        f"Run {run.id}: {settings.window} window from {settings.min_train} years, "
        f"{settings.draws:,} draws, seed {settings.seed}, engine {run.version}. "
        f"{run.cached:,} of {run.total:,} stock-method pairs came from the cache."
    )
