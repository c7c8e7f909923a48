"""What-if futures on the Covariates page: one covariate in a Ricker curve, under a scenario."""

from typing import Any

from dash import html

from components.blocks import columns, empty_state, figure_card, link_button, next_step, notice
from components.controls import toolbar
from components.figures.covariates import future_figure, ricker_effect_figure
from components.figures.fans import fan_figure
from components.tables import Column, table_card
from engine.covariates.findings import ricker_finding, sentence
from engine.covariates.ricker import pick_covariate
from engine.errors import FitError, InputError
from engine.forecast import ForecastSettings
from engine.forecasters.environment import RICKER_COVARIATE
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.numbers import amount
from pages.forecast.page import settings_of
from pages.page import Content, View
from workspace.analyses import covariates
from workspace.analyses.covariates import WhatIfResult

FUTURES = {
    "resample": "Resample a period",
    "hold": "Hold a value",
    "trend": "Add a trend",
    "series": "Supply a series",
}
# The futures that read each field. assets/environment.css shows it only for those.
_FIELDS = {
    "future_from": "for-resample for-trend",
    "future_to": "for-resample for-trend",
    "future_value": "for-hold",
    "future_trend": "for-trend",
    "future_series": "for-series",
}
_COLUMNS = [
    Column("year", "Year"),
    Column("covariate", "Covariate (median)", amount),
    Column("mean", "Mean", amount),
    Column("q025", "2.5%", amount),
    Column("q10", "10%", amount),
    Column("q50", "Median", amount),
    Column("q90", "90%", amount),
    Column("q975", "97.5%", amount),
]


def controls(view: View) -> Any:
    stock, make = view.stored.stock, view.controls
    if not RICKER_COVARIATE.applies_to(stock) or not stock.usable.any():
        return None
    history = History.of(stock)
    names = {each.name: each.name for each in history.covariates}
    return toolbar(
        make.select("ricker_covariate", "Covariate", names, pick_covariate(history, None).name),
        make.select("future", "Its future", FUTURES, "resample"),
        *(html.Div(make.field(MethodSettings(), n), className=_FIELDS[n]) for n in _FIELDS),
        make.field(ForecastSettings(), "years"),
        make.switch("log", "Log scale"),
    )


def content(view: View) -> Content:
    stock, history = view.stored.stock, History.of(view.stored.stock)
    if not RICKER_COVARIATE.applies_to(stock):
        lack = "SSB" if stock.ssb is None else "a covariate in use"
        way = link_button("See the series", view.link("/covariates"))
        empty = empty_state(f"This stock has no {lack.removeprefix('a ')}", "", way)
        return Content(stock.name, f"A what-if forecast needs {lack}.", "", [empty])
    names = [each.name for each in history.covariates]
    name = view.query.choice("ricker_covariate", names, pick_covariate(history, None).name)
    try:
        fit = covariates.ricker(stock, name)
    except FitError as error:
        reason = sentence(f"{error}.", names)
        return Content(stock.name, "The curve cannot be fitted with this covariate.", reason, [])
    effect = figure_card(
        "Effect",
        ricker_effect_figure(fit),
        "Dots are the years, less the Ricker curve. The band is the slope's 95% interval.",
        stock.name,
    )
    try:
        settings = settings_of(view)
        own = settings.method_settings.replace(ricker_covariate=name)
        body = _forecast(view, covariates.what_if(stock, settings, fit), own, effect)
    except (FitError, InputError) as error:
        reason = sentence(f"{str(error).rstrip('.')}.", names)
        body = [notice("info", "No forecast yet", [reason]), effect]
    return Content(stock.name, *ricker_finding(fit), body)


def _forecast(view: View, result: WhatIfResult, settings: MethodSettings, effect: Any) -> list[Any]:
    stock, results = view.stored.stock, result.tables["forecast"]
    own = RICKER_COVARIATE.own_settings(settings).model_dump(exclude_defaults=True)
    onward = view.link("/forecast", methods=f"{RICKER_COVARIATE.key},ricker_ar", **own)
    unit = f" ({stock.recruitment_unit})" if stock.recruitment_unit else ""
    return [
        notice("warning", "Extrapolation", result.cautions),
        columns(
            effect,
            figure_card(
                "Scenario",
                future_figure(result.fit, result.tables["past"], result.tables["future"]),
                f"Unknown values are {result.scenario}. The band holds 95% of paths.",
                stock.name,
            ),
        ),
        figure_card(
            "Recruitment under this scenario",
            fan_figure(stock, results, view.query.flag("log")),
            "The median, with 50, 80 and 95% intervals. SSB is held at its last value; in a "
            "projection it responds.",
            stock.name,
        ),
        table_card(f"Forecast{unit}", results, _COLUMNS, "The mean is arithmetic.", stock.name),
        next_step("How much does the covariate change?", "Compare with a plain Ricker", onward),
    ]
