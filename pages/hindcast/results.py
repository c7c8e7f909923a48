"""A finished hindcast: the ranking, the heat maps, and how much the method mattered."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from components.blocks import figure_card, next_step, note, notice
from components.controls import toolbar
from components.figures import hindcast as figures
from components.listings.projection import labelled
from components.tables import Column, table_card
from engine.assumption import GROUP
from engine.backtest.findings import failure_lines, group_first
from engine.hindcast.findings import standings
from engine.numbers import counted, fixed, p_value, percent, risk
from pages.assumption import banner
from pages.page import Content, View
from pages.projection.request import PATH as PROJECTION
from pages.runs import frame
from workspace.runs import hindcast, store

LEADERS = 4
_COLUMNS = (
    Column("label", "Method"),
    Column("standing", "Standing"),
    Column("log_error", "Log error", lambda value: fixed(value, 3)),
    Column("median_error", "Median error", percent),
    Column("median_bias", "Median bias", lambda share: percent(share, signed=True)),
    Column("crps_log", "CRPS", lambda value: fixed(value, 3)),
    Column("coverage95", "95% coverage", percent),
    Column("unmet", "Catch not taken", risk),
    Column("failed", "Failed", "{:,}".format),
)
_HELP = (
    "Bias is the median SSB over the baseline's, less 1, and error is its size. The rank is by the "
    "mean size of the log of that ratio, on which half and double count alike. CRPS scores the "
    "whole forecast of log SSB."
)
_TRAITS = {
    "a50": "Age at half maturity",
    "autocorrelation": "Autocorrelation of recruitment",
    "variability": "Variability of recruitment",
}


def content(view: View, run: store.Run) -> Content:
    result = hindcast.result_of(run)
    boards, settings = result.tables["ranking"], result.settings
    horizons = {str(years): counted(years, "year") for years in result.horizons}
    usual = list(horizons)[len(horizons) // 2]
    horizon = int(view.query.choice("horizon", horizons, usual))
    board = boards[boards["horizon"] == horizon]
    ranked = board[board["n"] > 0]
    body = [
        banner(view, run),
        toolbar(
            view.controls.segments("horizon", "Years ahead", horizons, usual),
            *frame.downloads(run, "forecasts", "by_stock", "sensitivity"),
        ),
        notice("warning", "Stocks left out", result.left_out),
    ]
    if len(ranked):
        caption = (
            "Left: filled dots cannot be told from the best. Right: the 50% (squares), 80% "
            "(diamonds) and 95% (circles) intervals, each of which should lie on its line."
        )
        body.append(figure_card("Ranking", figures.ranking_figure(ranked), caption, run.title))
    body += [_ranking_card(board, run), notice("warning", "Failures", failure_lines(board))]
    if len(ranked):
        body += _evidence(view, run, result.tables, horizon, board["method"].tolist())
        rivals = [key for key in ranked["method"] if key != GROUP]
        leaders = view.link(PROJECTION, methods=rivals[:LEADERS] or None)
        body.append(
            next_step("What do the leaders say of the years ahead?", "Project them", leaders)
        )
    body.append(
        note(f"Run {run.id}: {settings.draws:,} draws, seed {settings.seed}, engine {run.version}.")
    )
    return Content(run.title, *result.finding(horizon), body)


def _ranking_card(board: pd.DataFrame, run: store.Run) -> Any:
    caption = f"On the {counted(board['n'].max(), 'forecast')} that every ranked method made."
    shown = group_first(labelled(board).assign(standing=standings(board)))
    return table_card("Errors by method", shown, _COLUMNS, caption, run.title, _HELP)


def _evidence(
    view: View, run: store.Run, tables: Mapping[str, pd.DataFrame], horizon: int, methods: list[str]
) -> list[Any]:
    forecasts, spread = tables["forecasts"], tables["sensitivity"].dropna(subset="sensitivity")
    scores = {"error": "Error", "bias": "Bias"}
    score = view.query.choice("score", scores, "error")
    cards = [
        figure_card(
            f"{scores[score]} by stock and method",
            figures.heat_map(forecasts[forecasts["horizon"] == horizon], score, methods),
            "Of median SSB in the last year, with the best method on the left. Where rows name no "
            "start, cells are means over the starts. A gap is a failed fit.",
            run.title,
            actions=[view.controls.segments("score", "Score", scores, "error")],
        )
    ]
    if len(spread):
        caption = "A dot for each stock and start. The further right, the more the method mattered."
        cards.append(
            figure_card(
                "Sensitivity to the method", figures.sensitivity_figure(spread), caption, run.title
            )
        )
    drivers = tables["drivers"].dropna(subset="spearman")
    drivers = drivers[drivers["horizon"] == horizon]
    if len(drivers):
        shown = drivers.assign(
            of=drivers["trait"].map(_TRAITS),
            against=drivers["outcome"].str.replace("_", " ").str.capitalize(),
        )
        columns = [
            Column("against", "Outcome"),
            Column("of", "Trait at the start"),
            Column("spearman", "Correlation", fixed),
            Column("p_value", "Significance", p_value),
        ]
        caption = f"Spearman's correlation across {counted(drivers['n'].max(), 'stock')}."
        cards.append(table_card("Which stocks are hard", shown, columns, caption, run.title))
    return cards
