"""Compare: how the methods of a backtest fare by region, period and characteristic."""

from functools import lru_cache
from typing import Any

import pandas as pd

from components.blocks import figure_card, note
from components.controls import method_options, toolbar
from components.figures.comparison_skill import (
    CATEGORIES,
    LOWEST_SHOWN,
    SCORES,
    against_figure,
    matrix_figure,
)
from components.figures.scores import mase_figure
from components.tables import Column, csv_link, table_card
from engine.comparison import skill
from engine.comparison.findings import correlation_finding, coverage_finding
from engine.comparison.terms import TERMS, area_name
from engine.forecasters.registry import METHODS
from engine.numbers import counted, percent
from pages.compare import source
from pages.compare.drivers import grouping
from pages.compare.position import LINKED
from pages.page import Content, View
from workspace.runs import compare, store

MAX_SHOWN = 8
_COLUMNS = [
    Column("label", "Method"),
    Column("stocks", "Stocks", str),
    Column("ideal", "In the ideal band", percent),
    Column("too_narrow", "Too narrow", percent),
    Column("too_wide", "Too wide", percent),
    Column("mase_below_1", "MASE below 1", percent),
]


@lru_cache(maxsize=8)
def _scores(run: store.Run, other: store.Run, horizon: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    forecasts = source.forecasts_from(run, other)
    tables = compare.result_of(run).skill_tables(forecasts[forecasts["horizon"] == horizon])
    return tables["scores"], tables["periods"]


def content(view: View, run: store.Run, stocks: pd.DataFrame) -> Content:
    question = "Which methods work for which stocks?"
    found = source.chosen(view, run, source.BACKTESTS)
    if found is None:
        offer = source.offer(view, run, "skill", "This part sets a backtest against the stocks.")
        return Content(run.title, question, "", [offer])
    scores, periods = _scores(run, found.run, found.horizon)
    if scores.empty:
        detail = f"No stock has {skill.MIN_FORECASTS} forecasts at this horizon in that backtest."
        return Content(run.title, question, detail, [toolbar(*found.controls)])
    by, by_control = grouping(view, stocks)
    areas = skill.coverage_by_area(scores, stocks, by)
    overall = areas[areas["area"] == skill.EVERYWHERE].sort_values("ideal", ascending=False)
    overall["label"] = [METHODS[key].label for key in overall["method"]]
    methods = overall["method"].tolist()
    shown = [key for key in view.query.several("show") if key in methods] or methods[:MAX_SHOWN]
    picker = view.controls.several("show", "Methods", method_options(methods), methods[:MAX_SHOWN])
    against, strongest = _against(view, run, scores[scores["method"].isin(shown)], stocks, shown)
    body = [
        toolbar(*found.controls, *by_control, folded=[picker]),
        figure_card(
            "How often each method is in the ideal coverage band",
            matrix_figure(_by_area(areas, "ideal", shown)),
            "The share of stocks whose 95% interval held 80 to 95.7% of outcomes, among those with "
            f"at least {skill.MIN_FORECASTS} forecasts. The number of stocks is in brackets.",
            run.title,
            actions=[csv_link(areas, run.title, "coverage by area")],
        ),
        table_card(
            "Coverage across stocks",
            overall,
            _COLUMNS,
            "Shares of the stocks. Too narrow is coverage under 80%, and is the fault that matters "
            "for advice; too wide is over 95.7%, which is often luck.",
            run.title,
        ),
        *against,
        figure_card(
            "MASE by period",
            mase_figure(periods, shown),
            "Each stock's median in its first ten forecasts, its next ten and the rest. Boxes show "
            "the median and quartiles of the stocks, whiskers the 5th and 95th percentiles.",
            run.title,
        ),
        figure_card(
            "How often MASE is below 1",
            matrix_figure(_by_area(areas, "mase_below_1", shown)),
            "The share of forecasts that beat the naive one, in the median stock.",
            run.title,
        ),
    ]
    if (tested := found.forecasts["stock"].nunique()) < len(stocks) / 2:
        body[1:1] = [
            note(f"That backtest has only {tested:,} of the {len(stocks):,} stocks."),
            source.button(run, "skill", "Backtest them all"),
        ]
    finding, detail = coverage_finding(overall, found.horizon)
    return Content(run.title, finding, f"{detail} {strongest}", body)


def _by_area(areas: pd.DataFrame, name: str, methods: list[str]) -> pd.DataFrame:
    counts = areas.groupby("area", sort=False)["stocks"].max()
    values = areas.pivot(index="area", columns="method", values=name).loc[counts.index, methods]
    values.index = [f"{area_name(area)} ({count:,})" for area, count in counts.items()]
    values = values.rename(columns=lambda key: METHODS[key].label)
    return values[:1] if len(values) == 2 else values


def _against(
    view: View, run: store.Run, scores: pd.DataFrame, stocks: pd.DataFrame, methods: list[str]
) -> tuple[list[Any], str]:
    """The chosen score against one characteristic and against all, and the strongest relation."""
    rows = scores.merge(stocks, on="stock")
    names = {name: term.title for name, term in TERMS.items() if rows[name].notna().any()}
    names |= CATEGORIES
    name = view.query.choice("against", names, "autocorrelation")
    score = view.query.choice("score", SCORES, "coverage95")
    caption = (
        "Boxes show the median and quartiles."
        if name in CATEGORIES
        else "Lines are least squares, with 95% bands."
    )
    if score == "skill":
        reference = rows["reference"].iloc[0]
        methods = [key for key in methods if key != reference] or methods
        caption += f" Skill is the fall in CRPS from {METHODS[reference].label}."
        if below := (rows["skill"] < LOWEST_SHOWN).sum():
            caption += f" Off the bottom of the scale: {counted(below, 'point')}."
    cards = [
        toolbar(
            view.controls.select("score", "Score", SCORES, "coverage95"),
            view.controls.select("against", "Against", names, "autocorrelation"),
        ),
        figure_card(
            f"{SCORES[score]} of each stock",
            against_figure(rows, methods, score, name, view.stock_id),
            f"{caption} The diamond is the chosen stock. {LINKED}",
            run.title,
            actions=[csv_link(rows[[*scores.columns, name]], run.title, "scores")],
        ),
    ]
    related = skill.correlations(scores, stocks, [score])
    if related.empty:
        return cards, ""
    values = related.pivot(index="characteristic", columns="method", values="spearman")
    values = values.reindex(index=[key for key in TERMS if key in values.index], columns=methods)
    finding = correlation_finding(values, SCORES[score])
    values = values.rename(index=names, columns=lambda key: METHODS[key].label)
    matrix = figure_card(
        f"{SCORES[score]} against every characteristic",
        matrix_figure(values, signed=True),
        "Spearman's correlation across the stocks.",
        run.title,
        actions=[csv_link(related, run.title, "correlations")],
    )
    return [*cards, matrix], finding
