"""The Surveys page: what the indices say of the incoming year classes, and what they are worth."""

from typing import Any

import pandas as pd

from components.blocks import figure_card, next_step
from components.controls import toolbar
from components.figures.surveys import MAX_LINES, calibration_figure, year_class_figure
from components.rct3_details import rct3_details
from components.tables import Column, csv_link, table_card
from engine.checks import require_analysable
from engine.forecast import Simulation
from engine.forecasters.rct3 import RCT3
from engine.forecasters.settings import MethodSettings
from engine.numbers import amount, fixed, percent
from pages.page import Content, Page, View
from pages.stock import data_check
from pages.surveys import editor, upload
from workspace.analyses import surveys

# A larger log error than this says no more than that the index is of no use.
_USELESS = 5


def _chance(value: float) -> str:
    if pd.isna(value):
        return ""
    return "over 99%" if value > 0.99 else percent(value)


_YEAR_CLASSES = [
    Column("year_class", "Year class"),
    Column("indices", "Indices", str),
    Column("survey_share", "Rests on surveys", percent),
    Column("q50", "Blend", amount),
    Column("interval", "95% interval", str),
    Column("q50_without", "Blend without surveys", amount),
    Column("rct3", "RCT3", lambda value: "" if pd.isna(value) else amount(value)),
]
_RECORD = [
    Column("series", "Index"),
    Column("span", "Year classes"),
    Column("pairs", "Assessed", str),
    Column("zeros", "Zeros", str),
    Column("signal", "Chance of a signal", _chance),
    Column("slope", "Slope", lambda value: "" if pd.isna(value) else fixed(value)),
    Column("log_error", "Log error", lambda value: fixed(value) if value < _USELESS else ""),
    Column("weight", "Weight", lambda value: percent(value) if value else ""),
]
_RECORD_HELP = (
    "The blend learns each index from the year classes that the assessment has estimated. The "
    "slope is that of the log index on log recruitment. The log error is the sd of log "
    "recruitment as that index alone would have it. Indices that err together share a weight."
)


def controls(view: View) -> Any:
    rct3 = [view.controls.field(MethodSettings(), name) for name in RCT3.settings]
    return toolbar(view.controls.switch("log", "Log scale", default=True), folded=rct3)


def content(view: View) -> Content:
    stock = view.stored.stock
    require_analysable(stock)
    checks, intake = data_check.section(view.stored), upload.section(view.stored)
    if stock.surveys is None:
        detail = (
            "A survey of young fish sees a year class before the assessment does. Attach its "
            "indices, and the blend and RCT3 use them in forecasts, backtests and projections."
        )
        return Content(stock.name, "This stock has no survey indices yet.", detail, [intake])
    settings = Simulation(method_settings=MethodSettings(**view.query.fields(MethodSettings)))
    result = surveys.run(stock, settings)
    indices, record, ahead = (result.tables[key] for key in ("indices", "record", "year_classes"))
    lead = figure_card(
        "Indices by year class",
        year_class_figure(stock, indices, record, ahead, view.query.flag("log", True)),
        f"Up to {MAX_LINES} indices that count most are scaled to the geometric mean of "
        "recruitment; zeros are not drawn. Diamonds are the blend's medians, with 95% intervals.",
        stock.name,
        actions=[csv_link(indices, stock.name, "survey indices")],
    )
    scatter = figure_card(
        "Recruitment against each index",
        calibration_figure(stock, indices),
        "A point is an assessed year class, and an open triangle one whose index is zero. A dotted "
        "line is the index of a year class that is still to be assessed.",
        stock.name,
    )
    body = [
        *checks,
        lead,
        _year_classes(ahead, stock.name),
        _record(record, stock.name),
        scatter,
        *rct3_details(result.tables["rct3"], stock.name),
        editor.section(view.stored),
        intake,
        next_step(
            "Would the surveys have helped in the past?",
            "Backtest them",
            view.link("/backtest", methods="blend,rct3,geomean10"),
        ),
    ]
    return Content(stock.name, *result.findings, body)


def _year_classes(table: pd.DataFrame, subject: str) -> Any:
    if table.empty:
        return None
    intervals = [f"{amount(row.q025)} to {amount(row.q975)}" for row in table.itertuples()]
    shown, caption = table.assign(interval=intervals), "Recruitment is given as medians."
    return table_card("Surveyed year classes", shown, _YEAR_CLASSES, caption, subject, whole=table)


def _record(table: pd.DataFrame, subject: str) -> Any:
    spans = [f"{row.first_year_class}-{row.last_year_class}" for row in table.itertuples()]
    names = table["series"].where(table["used"], table["series"] + " (not used)")
    caption = (
        "Weights are among the indices of the first surveyed year class. A survey that tuned the "
        "assessment agrees with it better than it will with a new year class."
    )
    shown = table.assign(span=spans, series=names)
    return table_card(
        "What each index is worth", shown, _RECORD, caption, subject, _RECORD_HELP, table
    )


PAGE = Page("/surveys", "Surveys", "What the young fish say", content, controls)
