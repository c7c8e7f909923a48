"""The Covariates page: the series and their coverage first, and then what they explain."""

from dataclasses import replace
from typing import Any

from dash import html

from components.blocks import card, figure_card, next_step, note, notice
from components.figures.covariates import coverage_figure
from components.tables import Column, csv_link, table
from engine.checks import pairing_note, require_analysable
from engine.covariates.cautions import HINDSIGHT
from engine.covariates.findings import sentence
from engine.errors import InputError
from engine.forecasters.settings import MethodSettings
from pages.covariates import editor, effects, futures, upload
from pages.page import Content, Page, View
from pages.stock import data_check
from workspace.analyses import covariates

_TABS = {"series": "Series and coverage", "ensemble": "Effects and weights", "what-if": "What if"}
_COLUMNS = [
    Column("covariate", "Covariate"),
    Column("span", "Values"),
    Column("years_covered", "Recruitments covered", str),
    Column("missing", "Missing for"),
    Column("ahead", "Forecast years known"),
    Column("status", "Status"),
]


def controls(view: View) -> Any:
    """Every tab's, so that they keep their focus. The stylesheet hides those of the other tabs."""
    return [
        html.Div(view.controls.segments("tab", "What to show", _TABS, "series"), className="views"),
        html.Div(effects.controls(view), className="for-ensemble"),
        html.Div(futures.controls(view), className="for-what-if"),
    ]


def content(view: View) -> Content:
    require_analysable(view.stored.stock)
    tab = view.query.choice("tab", _TABS, "series")
    tabs = {"ensemble": effects.content, "what-if": futures.content}
    try:
        shown = tabs.get(tab, _series)(view)
    except InputError as error:
        shown = Content(view.stored.stock.name, "This cannot be shown.", str(error), [])
    future = view.query.choice("future", futures.FUTURES, "resample")
    return replace(shown, body=[html.Div(shown.body, className=f"tab-{tab} future-{future}")])


def _series(view: View) -> Content:
    stock = view.stored.stock
    result = covariates.run(stock, MethodSettings(**view.query.fields(MethodSettings)))
    coverage, names = result.tables["coverage"], [each.name for each in result.stock.covariates]
    body = [*data_check.section(view.stored)]
    if names:
        strips = figure_card(
            "Coverage",
            coverage_figure(result.stock),
            "Each value stands under the recruitment that it acts on, coloured by its distance "
            "from the series' mean. Crosses are missing years. A value to the right of the dotted "
            "line is already known for the next forecast.",
            stock.name,
            actions=[csv_link(result.tables["values"], stock.name, "covariates")],
        )
        warnings = notice(
            "warning", "Before you fit", [sentence(each, names) for each in result.cautions]
        )
        body += [strips, warnings, editor.section(view)]
    body.append(upload.section(view.stored))
    if names:
        shown = coverage.assign(
            span=[f"{row.first_year}-{row.last_year}" for row in coverage.itertuples()],
            missing=coverage["missing"].replace("", "None"),
            ahead=coverage["known_ahead"].astype(str).replace("0", "None: simulated"),
            status=coverage["status"].replace("ok", "in use").where(coverage["used"], "not used"),
        )
        links = [csv_link(coverage, stock.name, "coverage")]
        listed = table(shown, _COLUMNS, "Years", tall=len(shown) <= 30)
        body.append(card("Years covered", listed, note(HINDSIGHT), actions=links))
    onward = view.link("/covariates", tab="ensemble")
    body.append(next_step("Does any of it explain recruitment?", "See the effects", onward))
    detail = "A forecast reads only the values that were available at its issue date."
    return Content(stock.name, result.findings[0], f"{detail} {pairing_note(stock)}", body)


PAGE = Page("/covariates", "Covariates", "What else drives it", content, controls)
