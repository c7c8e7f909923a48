"""The Regimes page: four detectors on one time axis, and what chance alone would give."""

from typing import Any

import pandas as pd
from dash import Input, Output, callback, dcc, html

from components.blocks import figure_card, next_step, note, notice
from components.controls import toolbar
from components.figures.regimes import detectors_figure
from components.numbers import fixed, percent
from components.regime_findings import agreement_finding, null_finding, share
from components.tables import Column, csv_link, table_card
from engine.detectors.null import AGREEMENT, ANY, STEP
from engine.detectors.registry import DETECTORS
from engine.detectors.settings import DetectorSettings, RegimeSettings
from engine.detectors.survey import (
    YEARS_COMPARED,
    Survey,
    detector_table,
    shift_table,
    survey,
    year_table,
)
from engine.forecast import OK
from engine.stock import Stock
from pages.page import Content, Page, View
from workspace import library
from workspace.regimes import RegimeUnit
from workspace.units import compute_units

# The work of the null grows with the series simulated and the square of their length.
MAX_NULL_WORK = 20_000_000
_CHANGES = {"mean": "Mean", "mean_and_variance": "Mean and variance"}
_ROWS = {
    **{key: (each.label, each.measure) for key, each in DETECTORS.items()},
    AGREEMENT: ("Two or more agree", "most detectors on one date"),
    STEP: ("Step test", "deviance gained by a step in AR(1)"),
    ANY: ("Any of these", ""),
}
_FIGURE_HELP = (
    "PELT finds the best split into regimes. Barry-Hartigan weighs every possible split. The local "
    "level follows a drifting mean and flags its unusual steps. The hidden Markov model switches "
    "between two Ricker curves, so it alone allows for SSB."
)
_NULL_HELP = (
    "The series are AR(1) with the stock's own length, gaps, noise and autocorrelation; for the "
    "hidden Markov model, about its Ricker curve. The step test compares AR(1) with and without "
    "one step in its mean. The last row allows for having looked in all these ways."
)


def controls(view: View) -> Any:
    make, usual = view.controls, RegimeSettings()
    folded = [*DetectorSettings.model_fields, "simulations", "null_rho", "seed"]
    return toolbar(
        note("PELT looks for shifts in"),
        make.segments("pelt", "What PELT looks for", _CHANGES, usual.pelt),
        make.switch("log", "Log scale", True),
        folded=[make.field(usual, name) for name in folded],
    )


def content(view: View) -> Content:
    stock, settings = view.stored.stock, RegimeSettings(**view.query.fields(RegimeSettings))
    found = survey(stock, settings)
    plot = figure_card(
        "Shifts by detector",
        detectors_figure(stock, found, settings, view.query.flag("log", True)),
        "A box is a regime's geometric mean and one sd of log recruitment either side. Dotted "
        "lines are thresholds, diamonds are shifts, and grey bands are where detectors agree. "
        "Click a detector in the legend to draw its fitted median.",
        stock.name,
        actions=[csv_link(year_table(found), stock.name, "detectors by year")],
        help_text=_FIGURE_HELP,
    )
    remarks = [
        f"{DETECTORS[key].label}: {each.note or f'not applied ({each.status}).'}"
        for key, each in found.detections.items()
        if each.note or each.status != OK
    ]
    trust = view.link("/experiments", experiment="regimes", from_stock=True)
    body = [
        _pending(view, settings),
        plot,
        notice("info", "How to read this stock's result", remarks),
        html.Div(_detectors(detector_table(found), stock.name), id="regime-detectors"),
        _dates(found, settings),
        note(html.A("Which detector should I trust for a series like this one?", href=trust)),
        next_step("Is this stock unusual?", "Compare it with others", view.link("/compare")),
    ]
    return Content(stock.name, *agreement_finding(found), body)


def _pending(view: View, settings: RegimeSettings) -> Any:
    """The null takes a few seconds, so the page is drawn first and `show_null` fills it in."""
    if not settings.simulations:
        return None
    if settings.simulations > (most := _most_simulations(view.stored.stock)):
        return _verdict(
            "This series is too long to test against chance here.",
            f"Ask for at most {most:,} no-shift series under More settings, or use the command "
            "yearclass regimes, which has no such limit.",
        )
    waiting = _verdict("Could it be chance?", f"Simulating {settings.simulations:,} series…")
    asked = {"stock": view.stock_id, "settings": settings.model_dump(mode="json")}
    return html.Div([dcc.Store("regime-asked", data=asked), html.Div(waiting, id="regime-null")])


def _most_simulations(stock: Stock) -> int:
    return MAX_NULL_WORK // int(stock.usable.sum()) ** 2


def _verdict(verdict: str, evidence: str) -> Any:
    return notice("info", verdict, [evidence])


@callback(
    Output("regime-null", "children"),
    Output("regime-detectors", "children"),
    Input("regime-asked", "data"),
)
def show_null(asked: dict[str, Any]) -> tuple[Any, Any]:
    stock, settings = library.get(str(asked["stock"])).stock, RegimeSettings(**asked["settings"])
    settings = settings.replace(simulations=min(settings.simulations, _most_simulations(stock)))
    table = compute_units([RegimeUnit(stock=stock, settings=settings)], jobs=1)
    return _verdict(*null_finding(table, settings.simulations)), _detectors(table, stock.name)


def _detectors(table: pd.DataFrame, subject: str) -> Any:
    applied = table["status"] == OK
    shown = table.assign(
        label=[_ROWS[key][0] for key in table["detector"]],
        measure=[_ROWS[key][1] for key in table["detector"]],
        shifts=table["shift_years"]
        .str.replace(";", ", ")
        .replace("", "none")
        .where(applied, table["status"]),
    )
    untested = (table["detector"] == STEP) & table["p_value"].isna()
    shown.loc[untested, "shifts"] = "–"
    columns = [
        Column("label", "Detector"),
        Column("measure", "Strength is the"),
        Column("strength", "Strength", fixed),
        Column("false_alarm", "No-shift series with a shift", share),
        Column("p_value", "With one as strong", share),
        Column("shifts", "Shifts"),
    ]
    caption = (
        "The two percentages come from simulated autocorrelated series that have no shift: how "
        "often the detector finds one anyway, and how often one as strong as this stock's. A real "
        "shift also passes for autocorrelation, so a detector's high percentage does not rule one "
        "out. The step test tells the two apart best."
    )
    return table_card("Detectors", shown, columns, caption, subject, _NULL_HELP)


def _dates(found: Survey, settings: RegimeSettings) -> Any:
    if not found.groups:
        return None
    columns = [
        Column("year", "Date"),
        Column("detectors", "Detectors", str),
        Column("change", "Change", lambda change: percent(change, signed=True)),
        *(
            Column(key, DETECTORS[key].label, lambda year: "–" if pd.isna(year) else str(year))
            for key in found.ran
        ),
    ]
    caption = (
        f"Shifts the same way within {settings.tolerance} years of a date count as one. The change "
        f"is in the geometric mean, over up to {YEARS_COMPARED} years either side."
    )
    return table_card("Dates", shift_table(found), columns, caption, found.stock)


PAGE = Page("/regimes", "Regimes", "When it shifted", content, controls)
