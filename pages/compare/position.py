"""Compare: where the chosen stock sits, what worked for stocks like it, and the table of all."""

from typing import Any

import pandas as pd
from dash import html

from components.blocks import card, figure_card, note, notice
from components.comparison_grid import profile_grid
from components.controls import toolbar
from components.figures.comparison import position_figure
from components.figures.scores import ranking_figure
from components.tables import csv_link
from engine.checks import require_analysable
from engine.comparison.findings import position_finding
from engine.comparison.profile import characteristics
from engine.comparison.terms import TERMS
from engine.errors import InputError
from engine.numbers import counted
from pages.compare import source
from pages.page import Content, View
from pages.runs import frame
from workspace.analyses import comparison
from workspace.runs import store

LINKED = "Click a point to open its stock."
_LIKENESS_HELP = (
    "The stocks nearest in the sd and autocorrelation of log recruitment, length and depletion, "
    "each taken as a percentile. The chosen stock's own forecasts have no part in the ranking."
)


def content(view: View, run: store.Run, stocks: pd.DataFrame) -> Content:
    others, table = stocks[stocks["id"] != view.stock_id], _table(view, run, stocks)
    try:
        own = _own(view, stocks)
    except InputError as error:
        body = [_strips(run, stocks, ""), table]
        return Content(run.title, "The chosen stock cannot be compared.", str(error), body)
    everyone = pd.concat([others, pd.DataFrame([own])], ignore_index=True)
    body = [_strips(run, everyone, view.stock_id), *_peers(view, run, others, own), table]
    return Content(run.title, *position_finding(own, others), body)


def _own(view: View, stocks: pd.DataFrame) -> dict[str, Any]:
    """The chosen stock's row, which is measured now if the run does not have it."""
    for row in stocks[stocks["id"] == view.stock_id].to_dict("records"):
        return dict(row)
    stock = view.stored.stock
    require_analysable(stock)
    return {"id": view.stock_id, "stock": stock.name, **characteristics(stock)}


def _strips(run: store.Run, stocks: pd.DataFrame, chosen: str) -> Any:
    return figure_card(
        "Where it sits",
        position_figure(stocks, chosen),
        f"The diamond is the chosen stock, and boxes show the median and quartiles. {LINKED}",
        run.title,
        help_text=" ".join(f"{term.title}: {term.meaning}" for term in list(TERMS.values())[1:]),
    )


def _peers(view: View, run: store.Run, others: pd.DataFrame, own: dict[str, Any]) -> list[Any]:
    found = source.chosen(view, run, source.BACKTESTS)
    if found is None:
        needed = "A backtest shows which methods worked for stocks like this one."
        return [source.offer(view, run, "stocks", needed)]
    forecasts = found.forecasts[found.forecasts["horizon"] == found.horizon]
    alike = comparison.what_worked(own, others, forecasts)
    if alike is None:
        return [toolbar(*found.controls), note("That backtest has none of the other stocks.")]
    peers, board, advice = alike
    ranked = board[board["n"] > 0]
    links = [
        part
        for row in peers.itertuples()
        for part in (", ", html.A(row.stock, href=view.link("/stock", stock=row.id)))
    ]
    title = f"What worked for the {counted(len(peers), 'stock')} most like it"
    lines = [advice.reasons, html.Span(["Most alike first: ", *links[1:]])]
    shown = [
        toolbar(*found.controls),
        notice(
            "info",
            f"Going by stocks like it: {advice.finding[0].lower()}{advice.finding[1:]}",
            lines,
        ),
    ]
    if ranked.empty:
        return shown
    plot = figure_card(
        title,
        ranking_figure(ranked),
        "Filled dots cannot be told from the best; lines are 95% bootstrap intervals.",
        own["stock"],
        actions=[csv_link(board, own["stock"], "stocks like it")],
        help_text=_LIKENESS_HELP,
    )
    return [*shown, plot]


def _table(view: View, run: store.Run, stocks: pd.DataFrame) -> Any:
    links = [view.link("/stock", stock=stock_id) for stock_id in stocks["id"]]
    return card(
        "All stocks",
        profile_grid(stocks.assign(href=links), view.stock_id),
        note("Click a heading to sort, or rest on it for its meaning. Shifts are PELT's."),
        actions=frame.downloads(run, "stocks"),
    )
