"""The Backtest page: design a run, launch it, and come back to it at any time."""

from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, callback, html

from components.blocks import empty_state, help_tip
from components.controls import Controls, toolbar
from engine.backtest.settings import BacktestSettings
from engine.forecasters.registry import DEFAULT_METHODS, METHODS
from engine.forecasters.settings import MethodSettings
from pages import backtest_results, run_page
from pages.page import Content, Page, View
from workspace.runs import backtest

_HORIZON_HELP = "How many years after the last training year each forecast is for."


def controls(view: View) -> Any:
    """The form, filled in from the run on show."""
    run, make = run_page.run_of(view, backtest.KIND.name), Controls(view.query, live=False)
    if run:
        request = backtest.request_of(run)
        methods, design = list(request.methods), request.settings
    else:
        design = BacktestSettings()
        methods = [key for key in DEFAULT_METHODS if METHODS[key].applies_to(view.stored.stock)]
    horizons = [str(years) for years in sorted({*range(1, 11), *design.horizons})]
    form = toolbar(
        make.methods(methods, everything=True),
        html.Div(className="break"),
        run_page.stocks_control(view, run),
        make.several("horizons", ["Horizons", help_tip(_HORIZON_HELP)], horizons, design.horizons),
        make.field(design, "min_train"),
        dmc.Button("Run backtest", id="backtest-run"),
        folded=[
            *(make.field(design, name) for name in ("draws", "seed", "window", "vintages")),
            *make.method_settings(design.method_settings),
        ],
    )
    return run_page.design("Design a new backtest", form, run)


def content(view: View) -> Content:
    run = run_page.run_of(view, backtest.KIND.name)
    earlier = run_page.earlier(view, backtest.KIND.name)
    if run is None:
        explanation = (
            "Each method is fitted to the first years of the series and forecasts the next ones. "
            "The window then grows by a year, and so on to the end. No forecast sees its future."
        )
        body = [empty_state("No backtest of this stock yet", explanation), earlier]
        return Content(view.stored.stock.name, "Which forecast would have worked?", "", body)
    if waiting := run_page.unfinished(view, run, "backtest"):
        return waiting
    result = backtest_results.content(view, run)
    return replace(result, body=[*result.body, earlier])


@callback(
    Input("backtest-run", "n_clicks"),
    *run_page.FORM,
    running=[(Output("backtest-run", "loading"), True, False)],
    prevent_initial_call=True,
)
def submit(_clicks: int, _values: list[Any], _switches: list[Any], shown: dict[str, Any]) -> None:
    form = run_page.submitted()
    nested = {
        "horizons": form.several("horizons"),
        "method_settings": MethodSettings(**form.fields(MethodSettings)),
    }
    settings = BacktestSettings(**(form.fields(BacktestSettings) | nested))
    run_id = backtest.submit(run_page.chosen_stocks(form), form.several("methods"), settings)
    run_page.open_run(run_id, shown)


PAGE = Page("/backtest", "Backtest", "What has worked", content, controls)
