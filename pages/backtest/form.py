"""The form that designs a backtest, for the Backtest and Value pages alike."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html

from components.blocks import help_tip
from components.controls import Controls, toolbar
from components.query import Query
from engine.backtest.settings import BacktestSettings
from engine.forecasters.settings import MethodSettings
from pages.page import View
from pages.runs import frame
from workspace.runs import backtest, store

_HORIZON_HELP = "How many years after the last training year each forecast is for."


def form(
    view: View, run: store.Run | None, button: str, methods: Sequence[str], design: BacktestSettings
) -> Any:
    """Filled in from the run on show, or else with `methods` and `design`. `button` is an id."""
    make = Controls(view.query, live=False)
    if run:
        request = backtest.request_of(run)
        methods, design = request.methods, request.settings
    horizons = [str(years) for years in sorted({*range(1, 11), *design.horizons})]
    label = ["Years ahead", help_tip(_HORIZON_HELP)]
    fields = toolbar(
        make.methods(methods, everything=True),
        html.Div(className="break"),
        frame.stocks_control(view, run),
        make.several("horizons", label, horizons, design.horizons),
        make.field(design, "min_train"),
        dmc.Button("Run backtest", id=button),
        folded=[
            *(make.field(design, name) for name in ("draws", "seed", "window", "vintages")),
            *make.method_settings(design.method_settings),
        ],
    )
    return frame.design("Design a new backtest", fields, run)


def submit(given: Query) -> str:
    """Queue the backtest that a submitted form asks for, and return its id."""
    nested = {
        "horizons": given.several("horizons"),
        "method_settings": MethodSettings(**given.fields(MethodSettings)),
    }
    settings = BacktestSettings(**(given.fields(BacktestSettings) | nested))
    return backtest.submit(frame.chosen_stocks(given), given.several("methods"), settings)
