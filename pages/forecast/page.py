"""The Forecast page: fan charts from several methods side by side."""

from typing import Any

import pandas as pd
from dash import html

from components.blocks import card, download_link, figure_card, next_step, note, notice
from components.controls import toolbar
from components.figures.fans import fan_figure
from components.listings.forecasts import FORECAST_COLUMNS, MEAN_NOTE
from components.listings.projection import labelled
from components.run_details import run_card
from components.tables import Column, table
from engine.errors import InputError
from engine.forecast import OK, Forecast, ForecastSettings
from engine.forecast_findings import ssb_note
from engine.forecasters.registry import METHODS
from engine.forecasters.selection import with_group
from engine.forecasters.settings import MethodSettings
from engine.report.choice import USUAL_METHODS
from pages.assumption import banner
from pages.forecast import details as method_details
from pages.page import Content, Page, View
from workspace.analyses import forecast, salmon_run
from workspace.analyses.forecast import ForecastResult

YEARS_OF_HISTORY = 35


def settings_of(view: View) -> ForecastSettings:
    """The URL's settings."""
    own = MethodSettings(**view.query.fields(MethodSettings))
    return ForecastSettings(**{**view.query.fields(ForecastSettings), "method_settings": own})


def result_of(view: View) -> ForecastResult:
    """The forecasts that the URL asks for, for the page and its downloads alike."""
    stock = view.stored.stock
    methods = view.query.several("methods", forecast.default_methods(stock))
    return forecast.run(stock, settings_of(view), with_group(methods))


def controls(view: View) -> Any:
    make, defaults = view.controls, ForecastSettings()
    form = toolbar(
        make.methods(forecast.default_methods(view.stored.stock)),
        make.field(defaults, "years"),
        make.switch("log", "Log scale"),
        folded=[
            make.field(defaults, "draws"),
            make.field(defaults, "seed"),
            *make.method_settings(MethodSettings()),
        ],
    )
    marks: Any = {"data-stock-settings": "recruitment_values"}
    return html.Div(form, **marks)


def content(view: View) -> Content:
    result = result_of(view)
    stock, forecasts, made = result.stock, result.forecasts, result.made
    failures = [f"{each.method.label}: {each.status}." for each in forecasts if each.status != OK]
    body = [
        banner(view),
        notice("warning", "Could not be fitted", failures),
        notice("warning", "Take care", result.doubts),
    ]
    if made:
        results = result.tables["forecast"].query("status == @OK", local_dict={"OK": OK})
        since = max(stock.years[stock.usable][0], made[0].years[0] - YEARS_OF_HISTORY)
        fans = figure_card(
            "Recruitment forecasts",
            fan_figure(stock, results, view.query.flag("log"), since),
            f"Lines are medians, with 50, 80 and 95% intervals. {ssb_note(stock)}",
            stock.name,
        )
        details = method_details.sections(stock, made, result.settings)
        body += [fans, *_run(result), _table(view, results), *details, _fits(made)]
    onward = view.link("/projection", **_shared_with_projection(view))
    body.append(next_step("What would that mean for the stock?", "Project it", onward))
    finding, detail = result.findings
    return Content(stock.name, finding, detail, body)


def _shared_with_projection(view: View) -> dict[str, str]:
    names = ("methods", "years", "draws", "seed", *MethodSettings.model_fields)
    shared = {name: text for name, text in view.query.values.items() if name in names}
    if len(chosen := view.query.several("methods")) == 1 and chosen[0] in METHODS:
        # One method alone could not show how much the advice depends on it.
        rivals = [key for key in USUAL_METHODS if METHODS[key].applies_to(view.stored.stock)]
        shared["methods"] = ",".join(dict.fromkeys([*chosen, *rivals]))
    return shared


def _run(result: ForecastResult) -> list[Any]:
    if result.stock.returns is None:
        return []
    try:
        run = salmon_run.run(result.stock, result.settings)
    except InputError as error:
        return [notice("warning", "No forecast of the run", [str(error)])]
    return [run_card(run.tables["run"], run.findings, result.stock.name)]


def _table(view: View, results: pd.DataFrame) -> Any:
    downloads = [
        download_link(label, view.link(f"/download/{name}.csv", **view.query.values))
        for label, name in (("Table CSV", "forecast"), ("Draws CSV", "draws"))
    ]
    unit = view.stored.stock.recruitment_unit
    return card(
        f"Forecast table ({unit})" if unit else "Forecast table",
        table(labelled(results), FORECAST_COLUMNS, "Forecast table"),
        note(MEAN_NOTE),
        actions=downloads,
    )


def _fits(forecasts: list[Forecast]) -> Any:
    fits = pd.DataFrame(
        {"method": each.method.label, "idea": each.method.idea, "fit": each.summary}
        for each in forecasts
    )
    shown = [Column("method", "Method"), Column("idea", "Idea"), Column("fit", "Fitted here")]
    return card("What each method did", table(fits, shown, "Fits", tall=True))


PAGE = Page("/forecast", "Forecast", "What comes next", content, controls)
