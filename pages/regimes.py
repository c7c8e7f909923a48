"""The Regimes page: four detectors on one time axis, and what chance alone would give."""

from typing import Any

from dash import Input, Output, callback, dcc, html

from components.blocks import figure_card, next_step, note, notice
from components.controls import toolbar
from components.figures.regimes import detectors_figure
from components.listings.stock import dates_listing, detectors_listing
from components.tables import csv_link
from engine.regimes.settings import DetectorSettings, RegimeSettings
from engine.stock import Stock
from pages.page import Content, Page, View
from workspace import library
from workspace.analyses import regimes

# The work of the null grows with the series simulated and the square of their length.
MAX_NULL_WORK = 20_000_000
_CHANGES = {"mean": "Mean", "mean_and_variance": "Mean and variance"}
_FIGURE_HELP = (
    "PELT finds the best split into regimes. Barry-Hartigan weighs every possible split. The local "
    "level follows a drifting mean and flags its unusual steps. The hidden Markov model switches "
    "between two Ricker curves, so it alone allows for SSB. With no SSB, a Gaussian one switches "
    "between two levels."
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
    result = regimes.run(stock, settings)
    found = result.survey
    plot = figure_card(
        "Shifts by detector",
        detectors_figure(stock, found, settings, view.query.flag("log", True)),
        "A box is a regime's geometric mean and one sd of log recruitment either side. Dotted "
        "lines are thresholds, diamonds are shifts, and grey bands are where detectors agree. "
        "Click a detector in the legend to draw its fitted median.",
        stock.name,
        actions=[csv_link(result.tables["years"], stock.name, "detectors by year")],
        help_text=_FIGURE_HELP,
    )
    trust = view.link("/experiments", experiment="regimes", from_stock=True)
    body = [
        _pending(view, settings),
        plot,
        notice("info", "How to read this stock's result", result.cautions),
        html.Div(
            detectors_listing(result.untested_detectors).card(stock.name), id="regime-detectors"
        ),
        dates_listing(found, settings).card(stock.name) if found.groups else None,
        note(html.A("Which detector should I trust for a series like this one?", href=trust)),
        next_step("Is this stock unusual?", "Compare it with others", view.link("/compare")),
    ]
    return Content(stock.name, *result.agreement, body)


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
    request = {"stock": view.stock_id, "settings": settings.model_dump(mode="json")}
    return html.Div([dcc.Store("regime-asked", data=request), html.Div(waiting, id="regime-null")])


def _most_simulations(stock: Stock) -> int:
    return MAX_NULL_WORK // int(stock.usable.sum()) ** 2


def _verdict(verdict: str, evidence: str) -> Any:
    return notice("info", verdict, [evidence])


@callback(
    Output("regime-null", "children"),
    Output("regime-detectors", "children"),
    Input("regime-asked", "data"),
)
def show_null(request: dict[str, Any]) -> tuple[Any, Any]:
    stock, settings = (
        library.get(str(request["stock"])).stock,
        RegimeSettings(**request["settings"]),
    )
    settings = settings.replace(simulations=min(settings.simulations, _most_simulations(stock)))
    result = regimes.run(stock, settings)
    table = result.tables["detectors"]
    return _verdict(*result.chance(table)), detectors_listing(table).card(stock.name)


PAGE = Page("/regimes", "Regimes", "When it shifted", content, controls)
