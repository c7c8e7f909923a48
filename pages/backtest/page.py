"""The Backtest page: design a run, launch it, and come back to it at any time."""

from dataclasses import replace
from typing import Any

from components.blocks import empty_state
from components.query import Query
from engine.backtest.settings import BacktestSettings
from pages.assumption import banner
from pages.backtest import form as backtest_form
from pages.backtest import results
from pages.page import Content, Page, View
from pages.runs import frame
from workspace.analyses.forecast import default_methods
from workspace.runs import backtest


def controls(view: View) -> Any:
    run = frame.run_of(view, backtest.KIND.name)
    methods = default_methods(view.stored.stock)
    return backtest_form.form(view, run, "backtest-run", methods, BacktestSettings())


def content(view: View) -> Content:
    run = frame.run_of(view, backtest.KIND.name)
    earlier = frame.earlier(view, backtest.KIND.name)
    if run is None:
        explanation = (
            "Each method is fitted to the first years of the series and forecasts the next ones. "
            "The window then grows by a year, and so on to the end. No forecast sees its future."
        )
        body = [banner(view), empty_state("No backtest of this stock yet", explanation), earlier]
        return Content(view.stored.stock.name, "Which forecast would have worked?", "", body)
    if waiting := frame.unfinished(view, run, "backtest"):
        return waiting
    result = results.content(view, run)
    return replace(result, body=[*result.body, earlier])


@frame.on_submit("backtest-run")
def submit(form: Query, shown: dict[str, Any]) -> None:
    frame.open_run(backtest_form.submit(form), shown)


PAGE = Page("/backtest", "Backtest", "What has worked", content, controls)
